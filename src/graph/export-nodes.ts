import type { GraphDocument } from './document.ts';
import { declarationOf } from './nodes/index.ts';

/** The Export nodes of an expanded document that are not muted. */
export function exportNodes({ nodes }: GraphDocument): string[] {
  return Object.keys(nodes).filter((id) => !nodes[id].muted && declarationOf(nodes[id].type)?.category === 'Output');
}
