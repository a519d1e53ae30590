import { dirname, resolve } from 'node:path';
import type { GraphDocument } from '../graph/document.ts';
import { expand } from '../graph/groups/expand.ts';
import { parseDocument } from '../graph/parse-document.ts';
import { withParameter, withSetting } from '../graph/set-parameter.ts';
import { nodeFiles } from './node-files.ts';

/** A saved graph after its `--set`s, with its groups expanded. Its own paths start at `folder`, and those that are set, at the current one. */
export async function loadDocument(
  path: string,
  settings: readonly (string | readonly [address: string, value: unknown])[] = [],
): Promise<{ document: GraphDocument; folder: string }> {
  const saved = parseDocument(await nodeFiles().read(path), path);
  const folder = dirname(path) === '.' ? '' : dirname(path);
  const fromHere = (given: string): string => (folder === '' ? given : resolve(given));
  return {
    document: expand(
      settings.reduce(
        (document, setting) =>
          typeof setting === 'string'
            ? withSetting(document, setting, fromHere)
            : withParameter(document, ...setting, fromHere),
        saved,
      ),
    ),
    folder,
  };
}
