import { arrange } from '../../src/renderer/editing/arrange.ts';

const SOCKETS = [
  ['import', 'geometry', 'repair', 'geometry'],
  ['repair', 'geometry', 'winding-number', 'geometry'],
  ['winding-number', 'field', 'threshold', 'field'],
  ['threshold', 'volume', 'export', 'volume'],
];

/** Import → Repair → Winding Number → Threshold → Export, laid out. */
export function chainOf(input, output) {
  return arrange({
    version: 2,
    nodes: {
      import: { type: 'import', parameters: { path: input } },
      repair: { type: 'repair' },
      'winding-number': { type: 'winding-number' },
      threshold: { type: 'threshold' },
      export: { type: 'export', parameters: { path: output } },
    },
    links: SOCKETS.map(([a, from, b, to]) => ({ from: { node: a, socket: from }, to: { node: b, socket: to } })),
  });
}

export const wiresOf = (document) => document.links.map(({ from, to }) => `${from.node}>${to.node}`).toSorted();

/** From `node.socket` to `node.socket`. */
export function link(from, to) {
  const address = (text) => ({ node: text.split('.')[0], socket: text.split('.')[1] });
  return { from: address(from), to: address(to) };
}
