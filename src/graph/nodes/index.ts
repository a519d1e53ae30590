import type { NodeDeclaration } from '../declaration.ts';
import type { NodeType } from '../define-node.ts';
import { repairNode } from './repair.ts';
import { sampleSurfaceNode } from './sample-surface.ts';
import { valueNode } from './value.ts';
import { vectorNode } from './vector.ts';

/** In the order of the add menu and the node reference. */
const all: readonly NodeType[] = [
  // Input
  valueNode,
  vectorNode,

  // Geometry
  repairNode,
  sampleSurfaceNode,

  // Field

  // Volume

  // Output
];

export const nodeTypes: ReadonlyMap<string, NodeType> = new Map(all.map((type) => [type.declaration.id, type]));

export const declarations: readonly NodeDeclaration[] = all.map((type) => type.declaration);

export function declarationOf(type: string): NodeDeclaration | undefined {
  return nodeTypes.get(type)?.declaration;
}
