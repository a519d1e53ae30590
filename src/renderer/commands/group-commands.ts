import { groupNameOf } from '../../graph/groups/group.ts';
import { own } from '../../graph/own.ts';
import { withoutUnusedGroups } from '../editing/group-definitions.ts';
import { makeGroup, ungroup } from '../editing/grouping.ts';
import { selection } from '../nodes/actions.ts';
import { frameNodes, revealNodes } from '../nodes/canvas.ts';
import {
  changedAt,
  documentOf,
  edit,
  editDocument,
  goInside,
  graphOf,
  select,
  useDocument,
} from '../state/document.ts';
import { inMenu, type Command } from './command.ts';

/** The name of the active node's group, if it is a group node. */
function activeGroup(): string | undefined {
  return groupNameOf(graphOf(), own(graphOf().nodes, selection().at(-1) ?? '')?.type);
}

const inside = (): readonly string[] => useDocument.getState().inside;

function group(): void {
  const { document, id } = makeGroup(graphOf(), selection());
  edit('Make Group', () => document);
  select([id]);
  if (Object.keys(document.nodes).length === 1) requestAnimationFrame(() => frameNodes());
}

function dissolveGroup(): void {
  const name = activeGroup();
  const { document, ids } = ungroup(graphOf(), selection()[selection().length - 1]);
  editDocument('Ungroup', (whole) =>
    withoutUnusedGroups(
      changedAt(whole, inside(), () => document),
      name,
    ),
  );
  select(ids);
  revealNodes(ids);
}

/** Shows the graph that lies `depth` groups deep on the way to the present one, with the group that was left selected. */
export function leaveTo(depth: number): void {
  const left = inside().slice(depth, depth + 1);
  goInside(inside().slice(0, depth));
  select(left);
}

export const groupCommands: readonly Command[] = inMenu(
  'Node',
  [
    {
      id: 'group',
      label: 'Make Group',
      keys: ['Mod+G'],
      startsGroup: true,
      enabled: () => selection().length > 0,
      run: group,
    },
    {
      id: 'ungroup',
      label: 'Ungroup',
      keys: ['Mod+Alt+G'],
      enabled: () => activeGroup() !== undefined,
      run: dissolveGroup,
    },
    {
      id: 'enter-group',
      label: 'Edit Group',
      keys: ['Tab', 'Mod+ArrowDown'],
      enabled: () => activeGroup() !== undefined,
      run: () => goInside([...inside(), ...selection().slice(-1)]),
    },
    {
      id: 'leave-group',
      label: 'Exit Group',
      keys: ['Tab', 'Mod+ArrowUp'],
      enabled: () => inside().length > 0,
      run: () => leaveTo(inside().length - 1),
    },
    {
      id: 'purge-groups',
      label: 'Remove Unused Groups',
      enabled: () => withoutUnusedGroups(documentOf()) !== documentOf(),
      run: () => editDocument('Remove Unused Groups', (document) => withoutUnusedGroups(document)),
    },
  ],
  'nodes',
);
