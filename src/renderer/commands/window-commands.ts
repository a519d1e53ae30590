import { backendChoices } from '../../engine/protocol.ts';
import { redo, undo } from '../editing/history.ts';
import { LENGTH_UNITS } from '../editing/units.ts';
import { cancelJobs, chooseBackend, evaluateAfresh } from '../engine/jobs.ts';
import { copy, paste, selection } from '../nodes/actions.ts';
import { canvas, frameNodes } from '../nodes/canvas.ts';
import { changeHistory, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { lengthUnit, setLengthUnit } from '../state/length-unit.ts';
import { showPopup } from '../state/overlays.ts';
import { setPanels, useWorkspace } from '../state/workspace.ts';
import { viewportCommands } from '../viewport/commands.ts';
import { inMenu, type Command } from './command.ts';

const DEVICES = { auto: 'Automatic', cpu: 'CPU', gpu: 'WebGPU' };
const anySelected = (): boolean => selection().length > 0;

export function editCommands(): Command[] {
  const { past, future } = useDocument.getState().history;
  return inMenu('Edit', [
    {
      id: 'undo',
      label: `Undo ${past.at(-1)?.label ?? ''}`.trim(),
      keys: ['Mod+Z'],
      enabled: () => past.length > 0,
      run: () => changeHistory(undo),
    },
    {
      id: 'redo',
      label: `Redo ${future.at(-1)?.label ?? ''}`.trim(),
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      enabled: () => future.length > 0,
      run: () => changeHistory(redo),
    },
    { id: 'copy', label: 'Copy Nodes', keys: ['Mod+C'], startsGroup: true, enabled: anySelected, run: copy },
    { id: 'paste', label: 'Paste Nodes', keys: ['Mod+V'], run: () => paste() },
    { id: 'evaluate', label: 'Evaluate Afresh', keys: ['Alt+R'], startsGroup: true, run: evaluateAfresh },
    {
      id: 'cancel',
      label: 'Cancel Evaluation',
      keys: ['Escape'],
      enabled: () => useEvaluation.getState().phase === 'working',
      run: cancelJobs,
    },
    ...backendChoices.map((backend) => ({
      id: `device ${backend}`,
      label: DEVICES[backend],
      submenu: 'Device',
      checked: () => useEvaluation.getState().backend === backend,
      run: () => chooseBackend(backend),
    })),
    ...Object.entries(LENGTH_UNITS).map(([unit, { name }]) => ({
      id: `unit ${unit}`,
      label: name,
      submenu: 'One Unit Is a',
      checked: () => lengthUnit() === unit,
      run: () => setLengthUnit(unit),
    })),
  ]);
}

export const viewCommands: readonly Command[] = [
  ...inMenu('View', viewportCommands, 'viewport'),
  ...inMenu(
    'View',
    [
      { id: 'frame-nodes', label: 'Frame All Nodes', keys: ['Home'], run: () => frameNodes() },
      {
        id: 'frame-selected',
        label: 'Frame Selected',
        keys: ['NumpadDecimal', '.'],
        enabled: anySelected,
        run: () => frameNodes(selection()),
      },
      { id: 'zoom-in', label: 'Zoom In', keys: ['=', 'NumpadAdd'], run: () => canvas.flow?.zoomIn() },
      { id: 'zoom-out', label: 'Zoom Out', keys: ['-', 'NumpadSubtract'], run: () => canvas.flow?.zoomOut() },
    ].map((command, index) => ({ ...command, submenu: 'Node Editor', startsGroup: index === 0 })),
    'nodes',
  ),
  ...inMenu('View', [
    {
      id: 'inspector',
      label: 'Inspector',
      keys: ['N'],
      checked: () => useWorkspace.getState().inspector,
      run: () => setPanels({ inspector: !useWorkspace.getState().inspector }),
    },
    {
      id: 'maximize',
      label: 'Maximize Area',
      keys: ['Mod+Space'],
      checked: () => useWorkspace.getState().maximized !== undefined,
      run: () => useWorkspace.setState(({ maximized, scope }) => ({ maximized: maximized ? undefined : scope })),
    },
  ]),
];

export const helpCommands: readonly Command[] = inMenu('Help', [
  { id: 'search', label: 'Search Commands…', keys: ['F3', 'Mod+K'], run: () => showPopup({ type: 'search' }) },
  { id: 'keys', label: 'Keys', keys: ['F1', '?'], run: () => showPopup({ type: 'keys' }) },
  { id: 'menu', label: 'Open the Menu Bar', keys: ['F10'], run: () => showPopup({ type: 'menu', menu: 'File' }) },
]);
