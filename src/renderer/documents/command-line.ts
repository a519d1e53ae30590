import type { GraphDocument } from '../../graph/document.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { declarationAt, valueOf } from '../editing/catalog.ts';
import { mapValues } from '../editing/nodes.ts';

export type Shell = 'posix' | 'powershell';

/** The word as the shell must be given it to pass it on unchanged. */
export function quote(word: string, shell: Shell): string {
  if (/^[\w./:-][\w./:=-]*$/.test(word)) return word;
  // PowerShell takes typographic quotes for plain ones.
  return `'${shell === 'posix' ? word.replaceAll("'", String.raw`'\''`) : word.replaceAll(/['‘’‚‛]/g, '$&$&')}'`;
}

/** The `--set` options that turn the saved document into the present one; undefined if more than values differ. */
export function settingsBetween(saved: GraphDocument, present: GraphDocument): string[] | undefined {
  const structure = ({ version, nodes, links, groups = {} }: GraphDocument): string =>
    serializeDocument({
      version,
      links,
      nodes: mapValues(nodes, ({ type, muted }) => ({ type, muted })),
      groups: mapValues(groups, (group) => ({ ...group, layout: undefined })),
    });
  if (structure(saved) !== structure(present)) return undefined;
  return Object.keys(present.nodes).flatMap((id) => {
    const declaration = declarationAt(present, id);
    if (!declaration) return [];
    return Object.keys(declaration.parameters).flatMap((name) => {
      const [before, now] = [saved, present].map(({ nodes }) => String(valueOf(nodes[id], declaration, name)));
      return before === now ? [] : [`${id}.${name}=${now}`];
    });
  });
}

export function runCommand(path: string, settings: readonly string[], backend: string, shell: Shell): string {
  const words = [
    path.startsWith('-') ? `./${path}` : path,
    ...settings.flatMap((setting) => ['--set', setting]),
    ...(backend === 'auto' ? [] : ['--backend', backend]),
  ];
  return `windvox run ${words.map((word) => quote(word, shell)).join(' ')}`;
}
