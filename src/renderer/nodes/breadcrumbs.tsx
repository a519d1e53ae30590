import type { ReactNode } from 'react';
import { graphAt } from '../../graph/groups/expand.ts';
import { leaveTo } from '../commands/group-commands.ts';
import { titleOf } from '../editing/catalog.ts';
import { Icon } from '../shell/icon.tsx';
import { useDocument } from '../state/document.ts';

/** The way into the group that the node editor shows. */
export function Breadcrumbs(): ReactNode {
  const { document, inside, name } = useDocument();
  if (inside.length === 0) return undefined;
  const titles = inside.map((id, depth) => titleOf(graphAt(document, inside.slice(0, depth)) ?? document, id));
  return (
    <nav className="breadcrumbs" aria-label="Groups">
      {[name, ...titles].map((title, depth) => (
        <button
          key={depth}
          className="button flat"
          aria-current={depth === inside.length ? 'location' : undefined}
          onClick={() => depth < inside.length && leaveTo(depth)}
        >
          {depth > 0 && <Icon name="right" />}
          {title}
        </button>
      ))}
    </nav>
  );
}
