import type { ReactNode } from 'react';
import { searchCatalog } from '../editing/search.ts';
import { SearchMenu, type Finding } from '../shell/search-menu.tsx';
import { add, fitsInto, fittingSocket, typesHere, type Placing } from './actions.ts';
import { canvas } from './canvas.ts';

/** With `from`, it offers only the nodes that a link from there fits. With `link`, those that fit into it come first. */
export function AddMenu({ at, from, link }: Placing): ReactNode {
  const find = (query: string): Finding[] =>
    searchCatalog(typesHere(), query)
      .map((offer) => ({ offer, aside: from ? fittingSocket(offer, from) : link && fitsInto(offer, link) && 'Insert' }))
      .filter(({ aside }) => !from || aside)
      .map((found) => ({ ...found, first: isNamed(found.offer.label, query) || Boolean(found.aside) }))
      .toSorted((a, b) => Number(b.first) - Number(a.first))
      .map(({ offer, aside }) => ({
        id: `${offer.declaration.id} ${offer.label}`,
        label: offer.label,
        group: query.trim() === '' ? (link && aside ? 'Into this link' : offer.declaration.category) : undefined,
        aside: aside || undefined,
        description: offer.declaration.description,
        swatch: `category-${offer.declaration.category.toLowerCase()}`,
        choose(byPointer) {
          const follows = byPointer && !from;
          add(offer, { at: follows ? (canvas.pointer ?? at) : at, from, link, follows });
        },
      }));
  return <SearchMenu label="Add node" placeholder="Search nodes" at={at} find={find} />;
}

/** Who types the start of a node's name means that node, whether it fits or not. */
function isNamed(label: string, query: string): boolean {
  return query.trim() !== '' && label.toLowerCase().startsWith(query.trim().toLowerCase());
}
