import { categories, type NodeDeclaration } from '../declaration.ts';
import type { NodeType } from '../define-node.ts';

/** Every file beside this one exports nodes and nothing else. */
const files = import.meta.glob<Record<string, NodeType>>(['./*.ts', '!./index.ts'], { eager: true });

/** In the order of the add menu and the node reference. */
const all = Object.values(files)
  .flatMap((exported) => Object.values(exported))
  .sort(
    ({ declaration: a }, { declaration: b }) =>
      categories.indexOf(a.category) - categories.indexOf(b.category) || (a.label < b.label ? -1 : 1),
  );

export const nodeTypes: ReadonlyMap<string, NodeType> = new Map(all.map((type) => [type.declaration.id, type]));

export const declarations: readonly NodeDeclaration[] = all.map((type) => type.declaration);

export function declarationOf(type: string): NodeDeclaration | undefined {
  return nodeTypes.get(type)?.declaration;
}
