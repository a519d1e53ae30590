import type { GraphDocument } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { arrange } from '../editing/arrange.ts';
import { freeTitle, setFrame } from '../editing/frames.ts';
import { downstreamOf } from '../editing/links.ts';
import { dissolveNodes, toggleCollapsed, toggleMuted } from '../editing/nodes.ts';
import { focusInspector, focusParameter } from '../inspector/focus.ts';
import {
  add,
  deleteSelection,
  detachSelection,
  duplicate,
  linkSelection,
  selection,
  selectNeighbour,
  showAddMenu,
  typesHere,
} from '../nodes/actions.ts';
import { cursor, frameNodes } from '../nodes/canvas.ts';
import { grab } from '../nodes/moving.ts';
import { edit, graphOf, select, useDocument, viewNode } from '../state/document.ts';
import { inMenu, type Command } from './command.ts';

const enabled = (): boolean => selection().length > 0;
const allNodes = (): string[] => Object.keys(graphOf().nodes);

function onSelection(
  label: string,
  change: (document: GraphDocument, ids: readonly string[]) => GraphDocument,
): Pick<Command, 'label' | 'enabled' | 'run'> {
  return { label, enabled, run: () => edit(label, (document) => change(document, selection())) };
}

export function addCommands(): Command[] {
  return inMenu('Add', [
    { id: 'add', label: 'Search…', keys: ['Shift+A'], run: () => showAddMenu() },
    ...typesHere().map((declaration, index) => ({
      id: `add ${declaration.id}`,
      label: declaration.label,
      submenu: declaration.category,
      startsGroup: index === 0,
      run: () => add({ declaration, label: declaration.label }, { at: cursor(), follows: true }),
    })),
  ]);
}

export const nodeCommands: readonly Command[] = [
  ...inMenu(
    'Select',
    [
      { id: 'select-all', label: 'All', keys: ['A', 'Mod+A'], run: () => select(allNodes()) },
      { id: 'select-none', label: 'None', keys: ['Alt+A'], run: () => select([]) },
      { id: 'select-invert', label: 'Invert', run: () => select(allNodes().filter((id) => !selection().includes(id))) },
      {
        id: 'select-upstream',
        label: 'Linked From',
        keys: ['L'],
        startsGroup: true,
        enabled,
        run: () => select([...upstreamOf(graphOf(), selection())]),
      },
      {
        id: 'select-downstream',
        label: 'Linked To',
        keys: ['Shift+L'],
        enabled,
        run: () => select([...new Set(selection().flatMap((id) => [...downstreamOf(graphOf(), id)]))]),
      },
      { id: 'select-next', label: 'Next Node', keys: [']'], startsGroup: true, run: () => selectNeighbour(1) },
      { id: 'select-previous', label: 'Previous Node', keys: ['['], run: () => selectNeighbour(-1) },
    ],
    'nodes',
  ),
  ...inMenu(
    'Node',
    [
      {
        id: 'view-node',
        keys: ['V'],
        label: 'View Node',
        enabled,
        run: () => viewNode(selection()[selection().length - 1]),
      },
      {
        id: 'edit-values',
        label: 'Edit Values',
        keys: ['E'],
        enabled,
        run: () => focusParameter(),
      },
      { id: 'rename', label: 'Rename', keys: ['F2'], enabled, run: () => focusInspector('[aria-label=Name]') },
      { id: 'move', label: 'Move', keys: ['G'], startsGroup: true, enabled, run: () => grab() },
      { id: 'duplicate', label: 'Duplicate', keys: ['Shift+D'], enabled, run: duplicate },
      {
        id: 'delete',
        label: 'Delete',
        keys: ['X', 'Delete', 'Backspace'],
        enabled: () => enabled() || useDocument.getState().selectedLinks.length > 0,
        run: deleteSelection,
      },
      { id: 'dissolve', keys: ['Mod+X'], ...onSelection('Delete with Reconnect', dissolveNodes) },
      {
        id: 'link',
        label: 'Make Links',
        keys: ['F', 'J'],
        startsGroup: true,
        enabled: () => selection().length > 1,
        run: linkSelection,
      },
      { id: 'detach', label: 'Detach Links', keys: ['Alt+X'], enabled, run: detachSelection },
      { id: 'mute', keys: ['M'], startsGroup: true, ...onSelection('Mute', toggleMuted) },
      { id: 'collapse', keys: ['H'], ...onSelection('Collapse', toggleCollapsed) },
      {
        id: 'frame',
        keys: ['Mod+J'],
        startsGroup: true,
        ...onSelection('Join in New Frame', (graph, ids) => setFrame(graph, ids, freeTitle(graph, 'Frame'))),
      },
      {
        id: 'unframe',
        keys: ['Alt+P'],
        ...onSelection('Remove from Frame', (graph, ids) => setFrame(graph, ids, undefined)),
      },
      {
        id: 'arrange',
        label: 'Arrange All',
        keys: ['Shift+P'],
        startsGroup: true,
        run() {
          edit('Arrange', arrange);
          requestAnimationFrame(() => frameNodes());
        },
      },
    ],
    'nodes',
  ),
];
