import type { GraphDocument } from '../../graph/document.ts';
import { freeName, layoutOf, withLayouts } from './nodes.ts';

/** The nodes of each frame, by its title. */
export function framesOf(graph: GraphDocument): Map<string, string[]> {
  const frames = new Map<string, string[]>();
  for (const id of Object.keys(graph.nodes)) {
    const { frame } = layoutOf(graph, id);
    if (frame !== undefined) frames.set(frame, [...(frames.get(frame) ?? []), id]);
  }
  return frames;
}

export function freeTitle(graph: GraphDocument, wanted: string): string {
  return freeName(wanted, [...framesOf(graph).keys()], ' ');
}

/** Puts nodes in the frame of this title, or with `undefined` in none. A frame goes with its last node. */
export function setFrame(graph: GraphDocument, ids: readonly string[], title: string | undefined): GraphDocument {
  const moved = ids.filter((id) => layoutOf(graph, id).frame !== title);
  const layouts = moved.map((id) => [id, { ...layoutOf(graph, id), frame: title }] as const);
  return moved.length > 0 ? withLayouts(graph, Object.fromEntries(layouts)) : graph;
}
