import { DOCUMENT_VERSION, type GraphDocument } from '../../graph/document.ts';
import { arrange } from './arrange.ts';
import { declarationAt, socketsOf } from './catalog.ts';
import { connect, possibleLinks } from './links.ts';
import { setParameter } from './nodes.ts';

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

/** Makes a source node import this file, and keeps its links. */
export function withSource(document: GraphDocument, id: string, path: string): GraphDocument {
  if (document.nodes[id].type === IMPORT) return setParameter(document, id, 'path', path);
  const replaced = { ...document, nodes: { ...document.nodes, [id]: { type: IMPORT, parameters: { path } } } };
  const [{ id: socket }] = socketsOf(declarationAt(replaced, id), 'output');
  const links = document.links
    .filter(({ to }) => to.node !== id)
    .map((link) => (link.from.node === id ? { ...link, from: { node: id, socket } } : link));
  return { ...replaced, links };
}
