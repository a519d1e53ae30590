import { InputError } from '../../core/errors.ts';
import { extensionOf } from '../../formats/read/formats.ts';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { exportNodes } from '../../graph/export-nodes.ts';
import { pathTo } from '../../graph/groups/expand.ts';
import { declarationOf, declarations } from '../../graph/nodes/index.ts';
import { own } from '../../graph/own.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { pathParameters } from '../../graph/paths.ts';
import { freePlace } from '../editing/arrange.ts';
import { fragmentOf, insertFragment } from '../editing/fragment.ts';
import { usualValue } from '../editing/new-node.ts';
import { dissolveNodes, freeId, renameNode, setParameter, type Point } from '../editing/nodes.ts';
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

const importExtensions = [
  ...new Set(
    declarations
      .filter(({ id }) => id === sources.IMPORT || id === 'import-volume')
      .flatMap(pathParameters)
      .flatMap(([, { extensions }]) => extensions),
  ),
];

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

function wholeGraph(path: string): GraphDocument {
  return sources.solidFrom(path, `${sources.solidStem(path)}.vdb`);
}

function startAfresh(label: string, path: string): void {
  const { groups } = documentOf();
  const document = { ...wholeGraph(path), ...(groups && { groups }) };
  editWork(label, { document, name: stemOf(path), scene: freshId(), framing: freshId() });
  select(Object.keys(document.nodes).slice(0, 1));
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
      return sources.lacksRepair(imported, id) ? sources.withRepair(imported, id) : imported;
    });
  } else document = withValue(document, source, 'path', path);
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

function combine(label: string, path: string, operation: sources.Combination): void {
  const combined = sources.combineWith(graphOf(), path, operation);
  if (!combined) throw new InputError(`View a volume first: there is no solid to combine ${nameOf(path)} with.`);
  edit(label, () => combined.document);
  select([combined.id]);
  revealNodes(Object.keys(combined.document.nodes));
}

function importFile(file: string, { place, node, operation }: DropTarget): void {
  const label = `Import ${nameOf(file)}`;
  const path = relativePath(folderOfDocument(), file);
  const { expanded, selected } = useDocument.getState();
  const preferred = (node === undefined ? selected : [node]).map((id) => expandedId(id));
  const whole = wholeGraph(path);
  const [[reader, { type }]] = Object.entries(whole.nodes);
  const source = sources.sourceNode(expanded, preferred, type);
  if (operation) combine(label, path, operation);
  else if (isBlank()) startAfresh(label, path);
  else if (source !== undefined && (!place || (node !== undefined && source === expandedId(node))))
    replaceSource(label, source, path);
  else if (place) addNodes(label, fragmentOf(whole, [reader]), freePlace(graphOf(), place));
  else addNodes(label, whole, sources.placeBelow(graphOf()));
  evaluateAgain();
}

/** Opens a graph, or imports meshes. Other files may come along, such as a glTF's buffers or a graph's meshes. */
export async function openFiles(paths: readonly string[], target: DropTarget = {}): Promise<void> {
  const readable = paths.filter((path) => importExtensions.includes(extensionOf(path)));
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
  importFile(first, target);
  for (const path of others)
    importFile(path, { operation: target.operation, place: target.place ?? sources.placeBelow(graphOf()) });
}

export async function chooseMesh(operation?: sources.Combination): Promise<void> {
  const path = await host.chooseToOpen({ title: 'Import', extensions: importExtensions });
  if (path !== undefined) await openFiles([path], { operation });
}
