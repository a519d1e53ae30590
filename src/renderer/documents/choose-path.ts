import { folderOf } from '../../graph/files.ts';
import { pathsOf, type PathUse } from '../../graph/paths.ts';
import { absolutePath, nameOf, relativePath, stemOf } from '../editing/paths.ts';
import {
  documentOf,
  editWork,
  expandedOf,
  folderOfDocument,
  freshId,
  useDocument,
  withValue,
} from '../state/document.ts';
import { evaluateAgain } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { ask } from '../state/overlays.ts';

/** Outputs that the user has seen in a save dialog, which Export writes without asking again. */
export const confirmedOutputs = new Set<string>();

export function setPath({ node, name, parameter }: PathUse, path: string): void {
  const document = withValue(documentOf(), node, name, relativePath(folderOfDocument(), path));
  editWork('Choose File', { document, ...(parameter.access === 'read' && { scene: freshId() }) });
  // The path may be the same as before, and the file another.
  if (parameter.access === 'read') evaluateAgain();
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

export function suggestedOutput({ path, parameter }: PathUse): string {
  const source = pathsOf(expandedOf()).find((use) => use.parameter.access === 'read' && use.path !== '');
  return path || `${source ? `${stemOf(source.path)}-solid` : useDocument.getState().name}.${parameter.extensions[0]}`;
}

/** Lets the user pick the file of a path parameter, and says whether they did. Its node has its expanded id. */
export async function choosePath(use: PathUse): Promise<boolean> {
  const { access, extensions } = use.parameter;
  const folder = folderOfDocument();
  const path = await (access === 'read'
    ? host.chooseToOpen({ title: 'Import', extensions, suggested: absolutePath(folder, use.path) || undefined })
    : askWhereToSave('Export As', extensions, absolutePath(folder, suggestedOutput(use))));
  if (path === undefined) return false;
  if (access === 'write') confirmedOutputs.add(absolutePath(folder, relativePath(folder, path)));
  setPath(use, path);
  return true;
}
