import { InputError } from '../../core/errors.ts';
import { extensionOf } from '../../formats/read/formats.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { freePlace } from '../editing/arrange.ts';
import { cornerOf } from '../editing/fragment.ts';
import { addNode, freeId, renameNode, type Point } from '../editing/nodes.ts';
import { nameOf, relativePath, stemOf } from '../editing/paths.ts';
import { fileOf, IMPORT, solidFrom, solidStem, sourceNode, withSource } from '../editing/sources.ts';
import { beginScene, edit, folderOfDocument, graphOf, isUnsaved, select, useDocument } from '../state/document.ts';
import { evaluateAgain } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { dismissErrors } from '../state/overlays.ts';
import { examples } from './examples.ts';
import { openDocument } from './files.ts';

/** Where in the node editor files were dropped. */
export interface DropTarget {
  readonly place?: Point;
  readonly node?: string;
}

function importExtensions(): readonly string[] {
  const parameter = declarationOf(IMPORT)?.parameters.path;
  return parameter?.type === 'path' ? parameter.extensions : [];
}

/** Whether nothing would be lost with the present graph: it is empty, or the untouched first example. */
function isBlank(): boolean {
  const { path, name } = useDocument.getState();
  return Object.keys(graphOf().nodes).length === 0 || (path === undefined && name === examples[0].name && !isUnsaved());
}

function importMesh(file: string, { place, node }: DropTarget): void {
  const label = `Import ${nameOf(file)}`;
  const path = relativePath(folderOfDocument(), file);
  const source = sourceNode(graphOf(), node === undefined ? useDocument.getState().selected : [node]);
  if (isBlank()) {
    edit(label, () => solidFrom(path, `${solidStem(path)}.vdb`));
    if (useDocument.getState().path === undefined) useDocument.setState({ name: stemOf(path) });
    select([IMPORT]);
  } else if (source !== undefined && (place === undefined || node === source)) {
    const id = graphOf().nodes[source].type === IMPORT ? source : freeId(graphOf(), IMPORT);
    const { path: saved, name } = useDocument.getState();
    if (saved === undefined && name === stemOf(fileOf(graphOf(), source))) useDocument.setState({ name: stemOf(path) });
    edit(label, (document) => renameNode(withSource(document, source, path), source, id));
    select([id]);
  } else {
    const id = freeId(graphOf(), IMPORT);
    const at = freePlace(graphOf(), place ?? cornerOf(graphOf()));
    edit(label, (document) => addNode(document, id, { type: IMPORT, parameters: { path } }, at));
    return select([id]);
  }
  beginScene();
  evaluateAgain();
}

/** Opens a graph, or imports meshes. Other files may come along, such as a glTF's buffers or a graph's meshes. */
export async function openFiles(paths: readonly string[], target: DropTarget = {}): Promise<void> {
  const graph = paths.find((path) => extensionOf(path) === 'json');
  if (graph !== undefined) return openDocument(graph);
  const [first, ...others] = paths.filter((path) => importExtensions().includes(extensionOf(path)));
  if (first === undefined) {
    const known = importExtensions().map((extension) => `.${extension}`);
    throw new InputError(
      `${nameOf(paths[0] ?? 'That')} is neither a graph nor geometry. Windvox reads ${known.join(', ')}.`,
    );
  }
  dismissErrors();
  importMesh(first, target);
  for (const path of others) importMesh(path, { place: target.place ?? cornerOf(graphOf()) });
}

export async function chooseMesh(): Promise<void> {
  const path = await host.chooseToOpen({ title: 'Import', extensions: importExtensions() });
  if (path !== undefined) await openFiles([path]);
}
