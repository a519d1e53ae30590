import type { ReactNode } from 'react';
import { declarations } from '../../graph/nodes/index.ts';
import { searchCatalog } from '../editing/catalog.ts';
import type { Point } from '../editing/nodes.ts';
import { SearchMenu, type Finding } from '../shell/search-menu.tsx';
import type { LooseEnd } from '../state/overlays.ts';
import { add, fittingSocket } from './actions.ts';
import { canvas } from './canvas.ts';

/** With `from`, it offers only the nodes that a link from there fits. */
export function AddMenu({ at, from }: { at: Point; from?: LooseEnd }): ReactNode {
  const offered = declarations.filter((declaration) => !from || fittingSocket(declaration, from));
  const find = (query: string): Finding[] =>
    searchCatalog(offered, query).map((declaration) => ({
      id: declaration.id,
      label: declaration.label,
      group: query.trim() === '' ? declaration.category : undefined,
      aside: from ? fittingSocket(declaration, from)?.label : undefined,
      description: declaration.description,
      swatch: `category-${declaration.category.toLowerCase()}`,
      choose(byPointer) {
        const follows = byPointer && !from;
        add(declaration, follows ? (canvas.pointer ?? at) : at, from, follows);
      },
    }));
  return <SearchMenu label="Add node" placeholder="Search nodes" at={at} find={find} />;
}
