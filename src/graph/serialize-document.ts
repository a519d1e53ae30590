import type { GraphDocument, Link } from './document.ts';

/** These come first; other keys follow in alphabetical order. */
const LEADING_KEYS = ['version', 'type', 'nodes', 'links', 'from', 'node', 'x', 'y'];

/** The text of a `.windvox.json`. Equal graphs give equal text, with a line for each parameter, link and position. */
export function serializeDocument(document: GraphDocument): string {
  const target = ({ to }: Link): string => `${to.node}\0${to.socket}`;
  const links = document.links.toSorted((a, b) => compare(target(a), target(b)));
  return `${format({ ...document, links }, [])}\n`;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function rank(key: string): number {
  return LEADING_KEYS.includes(key) ? LEADING_KEYS.indexOf(key) : LEADING_KEYS.length;
}

/** How many levels of each part of a document spread over lines. */
const DEPTHS: Record<string, number> = { nodes: 3, links: 1, layout: 2 };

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
  if (path.length > (DEPTHS[path[0]] ?? 0)) return isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  const indent = '  '.repeat(path.length);
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}${close}`;
}
