import { InputError } from '../../core/errors.ts';
import { extensionOf, inputExtensions } from '../../formats/read/formats.ts';
import { volumeInputExtensions } from '../../formats/read/volume/formats.ts';
import { readNpyHeader } from '../../formats/read/volume/npy-header.ts';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { exportNodes } from '../../graph/export-nodes.ts';
import { pathTo } from '../../graph/groups/expand.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { own } from '../../graph/own.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { pathsOf } from '../../graph/paths.ts';
import { isChannelOf } from '../../shell/channel-files.ts';
import { freePlace } from '../editing/arrange.ts';
import { fragmentOf, insertFragment } from '../editing/fragment.ts';
import { usualValue } from '../editing/new-node.ts';
import { dissolveNodes, freeId, mapValues, renameNode, setParameter, type Point } from '../editing/nodes.ts';
import { nameOf, relativePath, stemOf } from '../editing/paths.ts';
import { withView } from '../editing/viewed.ts';
import { revealNodes } from '../nodes/canvas.ts';
import {
  changedAt,
  documentOf,
  edit,
  editWork,
  expandedId,
  folderOfDocument,
  freshId,
  graphOf,
  select,
  useDocument,
  withValue,
} from '../state/document.ts';
import { evaluateAgain } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { dismissErrors } from '../state/overlays.ts';
import { settingsBetween } from './command-line.ts';
import { examples } from './examples.ts';
import { openDocument } from './files.ts';
import * as sources from '../editing/sources.ts';

/** Where files were dropped: at a place or on a node of the node editor, or on the target of an operation. */
export interface DropTarget {
  readonly place?: Point;
  readonly node?: string;
  readonly operation?: sources.Combination;
}

export const COMBINATIONS = { union: 'Add', difference: 'Subtract', intersection: 'Intersect' };

const importExtensions = [...new Set([...inputExtensions, ...volumeInputExtensions])];

function isOpeningExample(): boolean {
  const { path, name } = useDocument.getState();
  return path === undefined && name === examples[0].name;
}

/** Whether the graph is nothing that the user built: it is empty, or the opening example with other values at most. */
export function isBlank(): boolean {
  const document = documentOf();
  if (Object.keys(document.nodes).length === 0) return true;
  const { text, name } = examples[0];
  return isOpeningExample() && settingsBetween(parseDocument(text, name), document) !== undefined;
}

function startAfresh(label: string, graph: GraphDocument, path: string): void {
  const { groups } = documentOf();
  editWork(label, {
    document: { ...graph, ...(groups && { groups }) },
    name: stemOf(path),
    scene: freshId(),
    framing: freshId(),
  });
  select(Object.keys(graph.nodes).slice(0, 1));
}

/**
 * The graph for a file of another kind, such as a scan after a mesh, if the present one is still what a drop made.
 * The nodes that both have keep their values.
 */
function regrown(whole: GraphDocument, path: string): GraphDocument | undefined {
  const document = documentOf();
  const [read] = pathsOf(document).filter(({ parameter }) => parameter.access === 'read');
  const isLike = (other: GraphDocument): boolean => settingsBetween(other, document) !== undefined;
  const wasVolume = read && document.nodes[read.node].type !== sources.IMPORT;
  if (!read || isLike(whole) || !isLike(sources.solidFrom({ path: read.path, isVolumeArray: wasVolume })))
    return undefined;
  const { nodes: before } = sources.withoutPlaces(document, read.node);
  const nodes = mapValues(whole.nodes, (node, id) => (id === read.node ? node : (own(before, id) ?? node)));
  return sources.withExportsAfter({ ...whole, nodes }, path, (stem) => stem === sources.solidStem(read.path));
}

/** What the opening example does to show the method would only coarsen a real mesh. */
function withoutDemonstration(graph: GraphDocument): GraphDocument {
  const has = (id: string): boolean => own(graph.nodes, id)?.type === id;
  const direct = dissolveNodes(graph, ['sample-surface'].filter(has));
  const ruled = has('threshold') && graph.nodes.threshold.parameters?.rule === undefined;
  const rule = usualValue(declarationOf('threshold') as NodeDeclaration, 'rule');
  return ruled ? setParameter(direct, 'threshold', 'rule', rule) : direct;
}

/** `source` is an id in the expanded document. */
function replaceSource(label: string, source: string, path: string): void {
  const { expanded, name, path: saved } = useDocument.getState();
  const around = pathTo(documentOf(), source);
  let id = around.pop() ?? source;
  const before = sources.fileOf(expanded, source);
  // The files and the name of an example are those of its shape.
  const wasExample = saved === undefined && examples.some((example) => example.name === name);
  let document = documentOf();
  if (expanded.nodes[source].type === 'shape') {
    document = changedAt(document, around, (graph) => {
      const [shape, plain] = [id, isOpeningExample() ? withoutDemonstration(graph) : graph];
      id = freeId(plain, sources.IMPORT);
      const imported = renameNode(sources.withSource(plain, shape, path), shape, id);
      return sources.withNeededSteps(imported, id, path);
    });
  } else if (path !== before) {
    document = changedAt(withValue(document, source, 'path', path), around, (graph) =>
      sources.withoutPlaces(graph, id),
    );
  }
  const alone = exportNodes(expanded).length === 1;
  const follows = (stem: string): boolean => (wasExample && alone) || stem === sources.solidStem(before);
  editWork(label, {
    document: sources.withExportsAfter(document, path, follows),
    name: wasExample || name === stemOf(before) || name === 'Untitled' ? stemOf(path) : name,
    scene: freshId(),
  });
  if (String(around) === String(useDocument.getState().inside)) select([id]);
}

function addNodes(label: string, fragment: GraphDocument, place: Point): void {
  const { document, names } = insertFragment(graphOf(), fragment, place);
  const ids = [...names.values()];
  const last = document.links.find(({ to }) => to.node === ids.at(-1))?.from;
  editWork(label, {
    document: changedAt(documentOf(), useDocument.getState().inside, () =>
      last ? withView(document, last) : document,
    ),
    ...(last && { scene: freshId() }),
  });
  select(ids.slice(0, 1));
  revealNodes(ids);
}

function combine(label: string, source: sources.Source, operation: sources.Combination): void {
  const combined = sources.combineWith(graphOf(), source, operation);
  if (!combined) throw new InputError(`View a volume first: there is no solid to combine ${nameOf(source.path)} with.`);
  edit(label, () => combined.document);
  select([combined.id]);
  revealNodes(Object.keys(combined.document.nodes));
}

/** An array of three or more axes is a volume, and any other a table of points. */
async function isVolumeArray(file: string): Promise<boolean> {
  return extensionOf(file) === 'npy' && readNpyHeader(await host.read(file)).shape.length >= 3;
}

async function importFile(file: string, { place, node, operation }: DropTarget): Promise<void> {
  // Reading it properly will say what is wrong with it.
  const survey = { isVolumeArray: await isVolumeArray(file).catch(() => false) };
  const label = `Import ${nameOf(file)}`;
  const path = relativePath(folderOfDocument(), file);
  const { expanded, selected } = useDocument.getState();
  const preferred = (node === undefined ? selected : [node]).map((id) => expandedId(id));
  const whole = sources.solidFrom({ path, ...survey });
  const other = place ? undefined : regrown(whole, path);
  const [[reader, { type }]] = Object.entries(whole.nodes);
  const source = sources.sourceNode(expanded, preferred, type);
  if (operation) combine(label, { path, ...survey }, operation);
  else if (isBlank()) startAfresh(label, whole, path);
  else if (other) startAfresh(label, other, path);
  else if (source !== undefined && (!place || (node !== undefined && source === expandedId(node))))
    replaceSource(label, source, path);
  else if (place) addNodes(label, fragmentOf(whole, [reader]), freePlace(graphOf(), place));
  else addNodes(label, whole, sources.placeBelow(graphOf()));
  evaluateAgain();
}

/** Opens a graph, or imports meshes. Other files may come along, such as a glTF's buffers or a graph's meshes. */
export async function openFiles(paths: readonly string[], target: DropTarget = {}): Promise<void> {
  const readable = paths.filter(
    (path) => importExtensions.includes(extensionOf(path)) && !paths.some((other) => isChannelOf(other, path)),
  );
  // The sidecar of a volume has the volume's name and `.json`.
  const graph = paths.find((path) => extensionOf(path) === 'json' && !readable.includes(path.slice(0, -5)));
  if (graph !== undefined) return openDocument(graph);
  const [first, ...others] = readable;
  if (first === undefined) {
    const known = importExtensions.map((extension) => `.${extension}`);
    throw new InputError(
      `${nameOf(paths[0] ?? 'That')} is neither a graph nor geometry. Windvox reads ${known.join(', ')}.`,
    );
  }
  dismissErrors();
  await importFile(first, target);
  for (const path of others)
    await importFile(path, { operation: target.operation, place: target.place ?? sources.placeBelow(graphOf()) });
}

export async function chooseMesh(operation?: sources.Combination): Promise<void> {
  const path = await host.chooseToOpen({ title: 'Import', extensions: importExtensions });
  if (path !== undefined) await openFiles([path], { operation });
}
