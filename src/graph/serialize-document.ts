import type { GraphDocument, Link } from './document.ts';
import { oldestVersionOf } from './migrate.ts';

/** These come first; other keys follow in alphabetical order. */
const LEADING_KEYS = ['version', 'type', 'nodes', 'links', 'from', 'node', 'x', 'y'];

/** The text of a `.windvox.json`. Equal graphs give equal text, with a line for each parameter, link and position. */
export function serializeDocument(document: GraphDocument): string {
  const groups = Object.entries(document.groups ?? {}).map(([name, group]) => [name, sorted(group)] as const);
  const saved = {
    ...sorted(document),
    version: oldestVersionOf(document),
    groups: groups.length > 0 ? Object.fromEntries(groups) : undefined,
  };
  return `${format(saved, [])}\n`;
}

function sorted<Graph extends { links: readonly Link[] }>(graph: Graph): Graph {
  const target = ({ to }: Link): string => `${to.node}\0${to.socket}`;
  return { ...graph, links: graph.links.toSorted((a, b) => compare(target(a), target(b))) };
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function rank(key: string): number {
  return LEADING_KEYS.includes(key) ? LEADING_KEYS.indexOf(key) : LEADING_KEYS.length;
}

/** How many levels of each part of a document spread over lines. */
const DEPTHS: Record<string, number> = { nodes: 3, links: 1, layout: 2, sockets: 2 };

function format(value: unknown, path: readonly string[]): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = isList
    ? value.map((item, index) => format(item, [...path, String(index)]))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .toSorted(([a], [b]) => rank(a) - rank(b) || compare(a, b))
        .map(([key, item]) => `${JSON.stringify(key)}: ${format(item, [...path, key])}`);
  const [open, close] = isList ? '[]' : '{}';
  if (items.length === 0) return open + close;
  const within = path[0] === 'groups' ? path.slice(2) : path;
  if (within.length > (DEPTHS[within[0]] ?? 0)) return isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  const indent = '  '.repeat(path.length);
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}${close}`;
}
