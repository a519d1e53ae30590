import { DOCUMENT_VERSION, type GraphDocument } from '../../graph/document.ts';
import { folderOf } from '../../graph/files.ts';
import { arrange } from './arrange.ts';
import { declarationAt, socketsOf } from './catalog.ts';
import { connect, possibleLinks } from './links.ts';
import { setParameter } from './nodes.ts';
import { pathsOf, stemOf } from './paths.ts';

export const IMPORT = 'import';

/** The graph that `windvox bake` runs: from a mesh or a scan to an exported volume. */
export function solidFrom(input: string, output: string): GraphDocument {
  const chain = [IMPORT, 'repair', 'winding-number', 'threshold', 'export'];
  const nodes = Object.fromEntries(chain.map((type) => [type, { type }]));
  const linked = chain
    .slice(1)
    .reduce<GraphDocument>((document, id, index) => connect(document, possibleLinks(document, chain[index], id)[0]), {
      version: DOCUMENT_VERSION,
      nodes,
      links: [],
    });
  return arrange(setParameter(setParameter(linked, IMPORT, 'path', input), 'export', 'path', output));
}

/** The node that a new mesh takes the place of: one of `preferred` if it can be, else an Import, else a Shape. */
export function sourceNode(document: GraphDocument, preferred: readonly string[]): string | undefined {
  const ofType = (type: string): string[] =>
    Object.keys(document.nodes).filter((id) => document.nodes[id].type === type);
  const sources = [...ofType(IMPORT), ...ofType('shape')];
  return sources.find((id) => preferred.includes(id)) ?? sources[0];
}

/** What a node reads. Empty if nothing. */
export function fileOf(document: GraphDocument, id: string): string {
  return pathsOf(document).find(({ node, access }) => node === id && access === 'read')?.path ?? '';
}

/** Where the solid of a file goes unless the user chooses, less the extension. */
export function solidStem(input: string): string {
  return `${folderOf(input)}${stemOf(input)}-solid`;
}

/** Makes an Import read another file. Exports named after the last one follow, so as not to overwrite its results. */
function withFile(document: GraphDocument, id: string, path: string): GraphDocument {
  const before = solidStem(fileOf(document, id));
  return pathsOf(document)
    .filter((use) => use.access === 'write' && folderOf(use.path) + stemOf(use.path) === before)
    .reduce(
      (result, use) => setParameter(result, use.node, use.parameter, solidStem(path) + use.path.slice(before.length)),
      setParameter(document, id, 'path', path),
    );
}

/** Makes a source node import this file, and keeps its links. */
export function withSource(document: GraphDocument, id: string, path: string): GraphDocument {
  if (document.nodes[id].type === IMPORT) return withFile(document, id, path);
  const replaced = { ...document, nodes: { ...document.nodes, [id]: { type: IMPORT, parameters: { path } } } };
  const [{ id: socket }] = socketsOf(declarationAt(replaced, id), 'output');
  const links = document.links
    .filter(({ to }) => to.node !== id)
    .map((link) => (link.from.node === id ? { ...link, from: { node: id, socket } } : link));
  return { ...replaced, links };
}
