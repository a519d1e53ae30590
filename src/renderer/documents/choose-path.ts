import { folderOf } from '../../graph/files.ts';
import { setParameter } from '../editing/nodes.ts';
import { absolutePath, nameOf, pathsOf, relativePath, stemOf, type PathUse } from '../editing/paths.ts';
import { beginScene, edit, folderOfDocument, graphOf, useDocument } from '../state/document.ts';
import { evaluateAgain } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { ask } from '../state/overlays.ts';

/** Outputs that the user has seen in a save dialog, which Export writes without asking again. */
export const confirmedOutputs = new Set<string>();

export function setPath({ node, parameter, access }: PathUse, path: string): void {
  edit('Choose File', (document) => setParameter(document, node, parameter, relativePath(folderOfDocument(), path)));
  if (access === 'write') return;
  beginScene();
  // The path may be the same as before, and the file another.
  evaluateAgain();
}

/** A browser has no save dialog, so the page asks for the name. */
export async function askWhereToSave(
  title: string,
  extensions: readonly string[],
  suggested: string,
): Promise<string | undefined> {
  if (host.kind === 'desktop') return host.chooseToSave({ title, extensions, suggested });
  const message = 'Where the studio may not write, the browser downloads the file.';
  const name = nameOf(
    (await ask({ title, message, input: nameOf(suggested), answers: ['Cancel', 'OK'] }))?.trim() ?? '',
  );
  if (name === '') return undefined;
  const complete = extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
  return folderOf(suggested) + (complete ? name : `${name}.${extensions[0]}`);
}

export function suggestedOutput({ path, extensions }: PathUse): string {
  const source = pathsOf(graphOf()).find((use) => use.access === 'read' && use.path !== '');
  return path || `${source ? `${stemOf(source.path)}-solid` : useDocument.getState().name}.${extensions[0]}`;
}

/** Lets the user pick the file of a path parameter, and says whether they did. */
export async function choosePath(node: string, parameter: string): Promise<boolean> {
  const use = pathsOf(graphOf()).find((other) => other.node === node && other.parameter === parameter);
  if (!use) return false;
  const { access, extensions } = use;
  const folder = folderOfDocument();
  const path = await (access === 'read'
    ? host.chooseToOpen({ title: 'Import', extensions, suggested: absolutePath(folder, use.path) || undefined })
    : askWhereToSave('Export As', extensions, absolutePath(folder, suggestedOutput(use))));
  if (path === undefined || !Object.hasOwn(graphOf().nodes, node)) return false;
  if (access === 'write') confirmedOutputs.add(absolutePath(folder, relativePath(folder, path)));
  setPath(use, path);
  return true;
}
