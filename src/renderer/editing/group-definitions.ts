import type { GraphDocument, Group } from '../../graph/document.ts';
import { groupNameOf, groupsUsedBy, groupType, insideOf } from '../../graph/groups/group.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { freeName, mapValues } from './nodes.ts';

/** The document with the graph of one group replaced. The graph brings the other groups along. */
export function withInside(document: GraphDocument, name: string, inside: GraphDocument): GraphDocument {
  const { version: _, groups, ...group } = inside;
  return { ...document, groups: { ...groups, [name]: group as Group } };
}

/** Changes the document's own graph and that of every group. */
export function mapGraphs(document: GraphDocument, change: (graph: GraphDocument) => GraphDocument): GraphDocument {
  if (!document.groups) return change(document);
  const groups = mapValues(document.groups, (_, name) => {
    const { version: __, groups: ___, ...group } = change(insideOf(document, name));
    return group as Group;
  });
  return { ...change(document), groups };
}

export function renameGroup(document: GraphDocument, name: string, next: string): GraphDocument {
  const { groups = {}, ...renamed } = mapGraphs(document, (graph) => ({
    ...graph,
    nodes: mapValues(graph.nodes, (node) =>
      node.type === groupType(name) ? { ...node, type: groupType(next) } : node,
    ),
  }));
  const entries = Object.entries(groups).map(([key, group]) => [key === name ? next : key, group] as const);
  return { ...renamed, groups: Object.fromEntries(entries) };
}

/** The document without the groups that no node of it uses; with `only`, without that one if it is such. */
export function withoutUnusedGroups(document: GraphDocument, only?: string): GraphDocument {
  const { groups = {}, ...rest } = document;
  const kept = Object.keys(groups).filter((name) => only !== undefined && name !== only);
  const roots = [document.nodes, ...kept.map((name) => groups[name].nodes)];
  const used = new Set([...kept, ...roots.flatMap((nodes) => [...groupsUsedBy(document, nodes)])]);
  if (used.size === Object.keys(groups).length) return document;
  return used.size > 0 ? { ...rest, groups: Object.fromEntries([...used].map((name) => [name, groups[name]])) } : rest;
}

function meaningOf({ nodes, links, sockets }: Group): string {
  return serializeDocument({ version: 0, nodes, links, sockets });
}

/**
 * Takes the groups of `other` into a document. One that it has already is not taken twice, and one whose name means
 * something else there gets a new name. Returns both, as they then call the groups.
 */
export function mergeGroups(document: GraphDocument, other: GraphDocument): [GraphDocument, GraphDocument] {
  const waiting = new Set(Object.keys(other.groups ?? {}));
  const groups = { ...document.groups };
  // The inner ones go first: a new name for one of them changes those that use it.
  const isNext = (name: string): boolean =>
    Object.values(insideOf(other, name).nodes).every(({ type }) => !waiting.has(groupNameOf(other, type) ?? ''));
  for (let name = [...waiting].find(isNext); name !== undefined; name = [...waiting].find(isNext)) {
    waiting.delete(name);
    const { [name]: group, ...others } = other.groups ?? {};
    const twins = Object.keys(groups).filter((each) => meaningOf(groups[each]) === meaningOf(group));
    const twin = twins.find((each) => each.startsWith(name) && !Object.hasOwn(others, each));
    const next = twin ?? freeName(name, [...Object.keys(groups), ...Object.keys(others)]);
    if (twin === undefined) groups[next] = group;
    other = renameGroup(other, name, next);
  }
  return [other.groups ? { ...document, groups } : document, other];
}
