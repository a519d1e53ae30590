import { extensionOf } from '../../formats/read/formats.ts';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument, ParameterValue, SocketAddress } from '../../graph/document.ts';
import { folderOf } from '../../graph/files.ts';
import { upstreamOf } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { own } from '../../graph/own.ts';
import { mapPaths, pathsOf } from '../../graph/paths.ts';
import { Recipe } from '../../graph/recipes/recipe.ts';
import { addGeometry } from '../../graph/recipes/source.ts';
import { addChannels, addCutOut } from '../../graph/recipes/steps/channels.ts';
import { addVolumeInput, type InputSurvey } from '../../graph/recipes/steps/volumes.ts';
import { arrange, heightOf, makeRoom } from './arrange.ts';
import { declarationAt, socketAt, socketsOf } from './catalog.ts';
import { cornerOf, insertFragment } from './fragment.ts';
import { insertAfter, type Inserted } from './insert.ts';
import { connect, downstreamOf } from './links.ts';
import { newNode } from './new-node.ts';
import { layoutOf, mapValues, moveNodes, setParameter, toggleCollapsed, withLayouts, type Point } from './nodes.ts';
import { stemOf } from './paths.ts';
import { viewedSocket, withView } from './viewed.ts';

export const IMPORT = 'import';

/** A file to import, by its path in the document. */
export interface Source extends InputSurvey {
  readonly path: string;
}

export type Combination = 'union' | 'difference' | 'intersection';

/** Nodes that seldom need a look. The link between them would pass behind Mesh to Volume, so they lie above the rest. */
const ASIDE = ['cut-out', 'surface-channels'];
const ASIDE_HEIGHT = 64;

/** The recipe's graph, laid out, and with its nodes as new ones of the editor's are. */
function finished(recipe: Recipe): GraphDocument {
  const document = recipe.finish('');
  const nodes = mapValues(document.nodes, (node) => {
    const declaration = declarationOf(node.type);
    return declaration ? newNode(declaration, node.parameters) : node;
  });
  const arranged = arrange({ ...document, nodes });
  const aside = ASIDE.filter((id) => Object.hasOwn(nodes, id));
  const places = aside.map((id) => [id, { x: layoutOf(arranged, id).x, y: -ASIDE_HEIGHT }]);
  return toggleCollapsed(moveNodes(arranged, Object.fromEntries(places)), aside);
}

/** A file of any other format has no textures, or no colour at all, so its graph goes without the nodes for those. */
const TEXTURED = ['obj', 'gltf', 'glb', 'fbx', 'usd', 'usda', 'usdc', 'usdz'];
const COLOURED = [...TEXTURED, 'ply', '3mf', 'las', 'laz', 'pcd'];

/** A file of these formats is nearly always a mesh, so its graph goes without the steps for scans. */
const MESHES = [...TEXTURED, 'stl', 'off', '3mf'];

export function mayBeScan(path: string): boolean {
  return !MESHES.includes(extensionOf(path));
}

/**
 * The steps of `windvox bake` from a mesh, a scan or a volume to its solid, in colour where it may have any. With
 * `operand`, the parameters of its grid, a Transform places the geometry.
 */
function addSolid(
  recipe: Recipe,
  { path: input, ...survey }: Source,
  operand?: Record<string, ParameterValue>,
): SocketAddress {
  const read = addVolumeInput(recipe, input, undefined, survey);
  if (read) return read;
  const extension = extensionOf(input);
  const options = { channels: COLOURED.includes(extension) ? undefined : 'none', cutOut: TEXTURED.includes(extension) };
  // A format that takes colour where there is any, as these nodes are to.
  const output = 'solid.ply';
  let geometry = addCutOut(recipe, addGeometry(recipe, input, mayBeScan(input), {}), output, options);
  if (operand) geometry = recipe.add('transform', { geometry });
  return addChannels(recipe, recipe.add('mesh-to-volume', { geometry }, operand), geometry, output, options);
}

/** From a file to an exported volume. The first node reads it. */
export function solidFrom(source: Source): GraphDocument {
  const recipe = new Recipe({}, []);
  recipe.add('export', { volume: addSolid(recipe, source) }, { path: `${solidStem(source.path)}.vdb` });
  return finished(recipe);
}

/** Where nodes can go that cover none: below all others, at their left. */
export function placeBelow(graph: GraphDocument): Point {
  const ids = Object.keys(graph.nodes);
  if (ids.length === 0) return { x: 0, y: 0 };
  return { x: cornerOf(graph).x, y: Math.max(...ids.map((id) => layoutOf(graph, id).y + heightOf(graph, id))) };
}

/** The viewed solid, if that is a volume. */
export function viewedSolid(graph: GraphDocument): SocketAddress | undefined {
  const viewed = viewedSocket(graph);
  return viewed && socketAt(graph, viewed, 'output')?.type === 'volume' ? viewed : undefined;
}

/** Combines the viewed solid with the solid of a file. Returns the node that places the new one, or else reads it. */
export function combineWith(graph: GraphDocument, source: Source, operation: Combination): Inserted | undefined {
  const solid = viewedSolid(graph);
  const boolean = solid && insertAfter(graph, { type: 'sdf-boolean', parameters: { operation } }, solid);
  if (!solid || !boolean) return undefined;
  // The operand gets voxels as fine as the solid's, as far as its settings tell.
  const [{ resolution, voxelSize } = {}] = [...upstreamOf(graph, [solid.node])]
    .filter((id) => declarationAt(graph, id)?.traits?.includes('solidifies'))
    .map((id) => graph.nodes[id].parameters ?? {});
  const recipe = new Recipe({}, []);
  const volume = addSolid(recipe, source, { resolution, voxelSize });
  // All but its file is collapsed, so that the graph stays large enough to read.
  const steps = finished(recipe);
  const ids = Object.keys(steps.nodes);
  const places = ids.map((id) => [id, { x: layoutOf(steps, id).x, y: id === 'mesh-to-volume' ? ASIDE_HEIGHT : 0 }]);
  const operand = withLayouts(steps, Object.fromEntries(places));
  const { document, names } = insertFragment(
    boolean.document,
    toggleCollapsed(operand, ids.slice(1)),
    placeBelow(graph),
  );
  const link = { from: { ...volume, node: names.get(volume.node) ?? '' }, to: { node: boolean.id, socket: 'b' } };
  const linked = makeRoom(connect(document, link), [link]);
  const viewed = graph.layout?.viewed && { node: boolean.id, socket: 'volume' };
  return { document: withView(linked, viewed), id: names.get('transform') ?? [...names.values()][0] };
}

/** The node that a file takes the place of: one of `preferred` if it can be, else the first of its readers and shapes. */
export function sourceNode(document: GraphDocument, preferred: readonly string[], reader = IMPORT): string | undefined {
  const ofType = (type: string): string[] =>
    Object.keys(document.nodes).filter((id) => document.nodes[id].type === type);
  const sources = [...ofType(reader), ...(reader === IMPORT ? ofType('shape') : [])];
  return sources.find((id) => preferred.includes(id)) ?? sources[0];
}

/** What a node reads. Empty if nothing. */
export function fileOf(document: GraphDocument, id: string): string {
  return pathsOf(document).find(({ node, parameter }) => node === id && parameter.access === 'read')?.path ?? '';
}

/** Where the solid of a file goes unless the user chooses, less the extension. */
export function solidStem(input: string): string {
  return `${folderOf(input)}${stemOf(input)}-solid`;
}

/** Names exports after a file, each in its own format, if `follows` says so of its path less the extension. */
export function withExportsAfter(
  document: GraphDocument,
  input: string,
  follows: (stem: string) => boolean,
): GraphDocument {
  return mapPaths(document, ({ parameter, path }) => {
    const stem = folderOf(path) + stemOf(path);
    return parameter.access === 'write' && path && follows(stem) ? solidStem(input) + path.slice(stem.length) : path;
  });
}

/** Puts an Import of this file in place of a Shape, and keeps its links. */
export function withSource(document: GraphDocument, id: string, path: string): GraphDocument {
  const node = newNode(declarationOf(IMPORT) as NodeDeclaration, { path });
  const replaced = { ...document, nodes: { ...document.nodes, [id]: node } };
  const [{ id: socket }] = socketsOf(declarationAt(replaced, id), 'output');
  const links = document.links
    .filter(({ to }) => to.node !== id)
    .map((link) => (link.from.node === id ? { ...link, from: { node: id, socket } } : link));
  return { ...replaced, links };
}

/** Whether a node's geometry comes to a node that `needs` a step, on a way that passes none that `does` it. */
function lacks(
  graph: GraphDocument,
  id: string,
  does: (declaration: NodeDeclaration) => unknown,
  needs: (declaration: NodeDeclaration) => unknown,
): boolean {
  const reached = new Set([id]);
  for (const node of reached) {
    const declaration = declarationAt(graph, node);
    if (!declaration || does(declaration)) continue;
    if (needs(declaration)) return true;
    for (const { from, to } of graph.links)
      if (from.node === node && socketAt(graph, from, 'output')?.type === 'geometry') reached.add(to.node);
  }
  return false;
}

const winds = ({ outputs }: NodeDeclaration): boolean =>
  Object.values(outputs).some(({ quantity }) => quantity === 'winding');

export function lacksRepair(graph: GraphDocument, id: string): boolean {
  return lacks(graph, id, ({ traits }) => traits?.includes('repairs'), winds);
}

export function lacksCleaning(graph: GraphDocument, id: string): boolean {
  const needs = (declaration: NodeDeclaration): unknown =>
    winds(declaration) || declaration.traits?.includes('solidifies');
  return lacks(graph, id, ({ id: type }) => type === 'clean-points', needs);
}

/** The graph with the steps that the file of an Import needs on its way to a solid. */
export function withNeededSteps(graph: GraphDocument, node: string, path: string): GraphDocument {
  const steps = [
    ...(lacksRepair(graph, node) ? ['repair'] : []),
    ...(mayBeScan(path) && lacksCleaning(graph, node) ? ['clean-points'] : []),
  ];
  return steps.reduce(
    (result, type) => insertAfter(result, { type }, { node, socket: 'geometry' })?.document ?? result,
    graph,
  );
}

/** The places that were clicked to fill or open a chamber are those of one mesh. */
export function withoutPlaces(graph: GraphDocument, source: string): GraphDocument {
  const solids = [...downstreamOf(graph, source)].filter((id) => own(declarationAt(graph, id)?.parameters, 'fill'));
  return solids.reduce(
    (result, id) => setParameter(setParameter(result, id, 'fill', undefined), id, 'open', undefined),
    graph,
  );
}
