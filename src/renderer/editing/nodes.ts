import type { GraphDocument, GraphNode, NodeLayout, ParameterValue } from '../../graph/document.ts';
import { own } from '../../graph/links.ts';
import { bypass } from './links.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function mapValues<A, B>(
  record: Readonly<Record<string, A>>,
  map: (value: A, key: string) => B,
): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

export function without<Value>(
  record: Readonly<Record<string, Value>>,
  keys: readonly string[],
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

export function layoutOf(document: GraphDocument, node: string): NodeLayout {
  return own(document.layout?.nodes, node) ?? { x: 0, y: 0 };
}

export function withLayouts(document: GraphDocument, layouts: Record<string, NodeLayout>): GraphDocument {
  return { ...document, layout: { ...document.layout, nodes: { ...document.layout?.nodes, ...layouts } } };
}

/** `threshold`, then `threshold-2` and so on: ids are what `windvox run --set` takes, so they stay readable. */
export function freeId(document: GraphDocument, wanted: string): string {
  return freeName(wanted, Object.keys(document.nodes));
}

export function freeName(wanted: string, taken: readonly string[], joint = '-'): string {
  const stem = wanted.replace(new RegExp(`${joint}\\d+$`), '');
  let name = wanted;
  for (let number = 2; taken.includes(name); number++) name = `${stem}${joint}${number}`;
  return name;
}

export function addNode(document: GraphDocument, id: string, node: GraphNode, layout: NodeLayout): GraphDocument {
  const rounded = { ...layout, x: Math.round(layout.x), y: Math.round(layout.y) };
  return withLayouts({ ...document, nodes: { ...document.nodes, [id]: node } }, { [id]: rounded });
}

export function removeNodes(document: GraphDocument, ids: readonly string[]): GraphDocument {
  if (ids.length === 0) return document;
  const { viewed, nodes = {} } = document.layout ?? {};
  return {
    ...document,
    nodes: without(document.nodes, ids),
    links: document.links.filter(({ from, to }) => !ids.includes(from.node) && !ids.includes(to.node)),
    layout: {
      ...document.layout,
      nodes: without(nodes, ids),
      viewed: viewed && ids.includes(viewed.node) ? undefined : viewed,
    },
  };
}

/** Removes nodes and links what fed them to what they fed. */
export function dissolveNodes(document: GraphDocument, ids: readonly string[]): GraphDocument {
  return ids.reduce((rest, id) => removeNodes(bypass(rest, id), [id]), document);
}

/** Why a node or a group cannot take this name, beside the others in `named`. */
export function nameProblem(named: object, name: string): string | undefined {
  if (!/^[\p{L}\d][\p{L}\d_-]*$/u.test(name)) return 'A name is made of letters, digits, “-” and “_”.';
  return Object.hasOwn(named, name) ? `The name “${name}” is taken.` : undefined;
}

export function renameNode(document: GraphDocument, id: string, name: string): GraphDocument {
  const renamed = (key: string): string => (key === id ? name : key);
  const keyed = <Value>(record: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [renamed(key), value]));
  const { viewed, nodes = {} } = document.layout ?? {};
  return {
    ...document,
    nodes: keyed(document.nodes),
    links: document.links.map(({ from, to }) => ({
      from: { ...from, node: renamed(from.node) },
      to: { ...to, node: renamed(to.node) },
    })),
    layout: { ...document.layout, nodes: keyed(nodes), viewed: viewed && { ...viewed, node: renamed(viewed.node) } },
  };
}

export function moveNodes(document: GraphDocument, places: Readonly<Record<string, Point>>): GraphDocument {
  const layouts = mapValues(places, ({ x, y }, id) => ({
    ...layoutOf(document, id),
    x: Math.round(x),
    y: Math.round(y),
  }));
  return withLayouts(document, layouts);
}

/** `undefined` gives the parameter its default again. */
export function setParameter(
  document: GraphDocument,
  id: string,
  name: string,
  value: ParameterValue | undefined,
): GraphDocument {
  const { parameters: before = {}, ...node } = document.nodes[id];
  if (JSON.stringify(before[name]) === JSON.stringify(value)) return document;
  const parameters = value === undefined ? without(before, [name]) : { ...before, [name]: value };
  const changed = Object.keys(parameters).length > 0 ? { ...node, parameters } : node;
  return { ...document, nodes: { ...document.nodes, [id]: changed } };
}

/** Mutes all of them, or unmutes them if all were muted. */
export function toggleMuted(document: GraphDocument, ids: readonly string[]): GraphDocument {
  const mute = ids.some((id) => !document.nodes[id].muted);
  const nodes = mapValues(document.nodes, (node, id) => {
    if (!ids.includes(id)) return node;
    const { muted: _, ...rest } = node;
    return mute ? { ...rest, muted: true } : rest;
  });
  return { ...document, nodes };
}

export function toggleCollapsed(document: GraphDocument, ids: readonly string[]): GraphDocument {
  const collapse = ids.some((id) => !layoutOf(document, id).collapsed);
  const layouts = ids.map((id) => {
    const { collapsed: _, ...layout } = layoutOf(document, id);
    return [id, collapse ? { ...layout, collapsed: true } : layout] as const;
  });
  return withLayouts(document, Object.fromEntries(layouts));
}
