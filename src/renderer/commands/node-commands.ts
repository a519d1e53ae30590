import type { GraphDocument } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { declarations } from '../../graph/nodes/index.ts';
import { arrange } from '../editing/arrange.ts';
import { downstreamOf } from '../editing/links.ts';
import { dissolveNodes, toggleCollapsed, toggleMuted } from '../editing/nodes.ts';
import { viewNode } from '../editing/viewed.ts';
import {
  add,
  deleteSelection,
  detachSelection,
  duplicate,
  linkSelection,
  selection,
  selectNeighbour,
} from '../nodes/actions.ts';
import { cursor, frameNodes } from '../nodes/canvas.ts';
import { grab } from '../nodes/moving.ts';
import { edit, graphOf, select, useDocument } from '../state/document.ts';
import { showPopup } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import { inMenu, type Command } from './command.ts';

const enabled = (): boolean => selection().length > 0;
const allNodes = (): string[] => Object.keys(graphOf().nodes);

function onSelection(
  label: string,
  change: (document: GraphDocument, ids: readonly string[]) => GraphDocument,
): Pick<Command, 'label' | 'enabled' | 'run'> {
  return { label, enabled, run: () => edit(label, (document) => change(document, selection())) };
}

function focusInspector(selector: string): void {
  useWorkspace.setState({ inspector: true });
  requestAnimationFrame(() => {
    const control = document.querySelector<HTMLElement>(`.inspector ${selector}`);
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  });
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
  ...inMenu('Add', [
    { id: 'add', label: 'Search…', keys: ['Shift+A'], run: () => showPopup({ type: 'add', at: cursor() }) },
    ...declarations.map((declaration, index) => ({
      id: `add ${declaration.id}`,
      label: declaration.label,
      submenu: declaration.category,
      startsGroup: index === 0,
      run: () => add(declaration, cursor(), undefined, true),
    })),
  ]),
  ...inMenu(
    'Node',
    [
      {
        id: 'view-node',
        keys: ['V'],
        ...onSelection('View Node', (document, ids) => viewNode(document, ids[ids.length - 1])),
      },
      {
        id: 'edit-values',
        label: 'Edit Values',
        keys: ['E'],
        enabled,
        run: () => focusInspector('.parameters :is([tabindex], input, select)'),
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
