import type { Axis } from '../../engine/preview/protocol.ts';
import { beginPlacing, MODE_LABELS } from './placing/gesture.ts';
import { toggleGridBox } from './placing/grid-box.ts';
import { resolveOptions, type Shown, type Switch } from './shown.ts';
import { useView } from './view.ts';
import { useOptions, usePreviews, type ViewOptions } from './view-store.ts';

export interface ViewportCommand {
  readonly id: string;
  readonly label: string;
  readonly keys?: readonly string[];
  readonly startsGroup?: boolean;
  readonly submenu?: string;
  run(): void;
  enabled?(): boolean;
  checked?(): boolean;
}

const view = useView.getState;

export function leaveAxisView(): void {
  if (!view().onAxis) return;
  useOptions.setState({ orthographic: false });
  useView.setState({ onAxis: false });
}

export function lookAlong(axis: number, sign: number): void {
  useView.setState({ onAxis: view().onAxis || !useOptions.getState().orthographic });
  useOptions.setState({ orthographic: true });
  view().stage?.lookAlong(axis, sign);
}

export function frameAll(): void {
  view().stage?.frameAll();
}

/** From then on the cutaway keeps its side, however the view is turned. */
export function flipPlane(): void {
  useOptions.setState({ side: (useOptions.getState().side || view().pose?.side) === 1 ? -1 : 1 });
}

export function toggleBox(): void {
  const { gridBox } = view();
  const bounds = usePreviews.getState().scene?.bounds;
  if (gridBox) toggleGridBox(gridBox, bounds);
}

/** A plane that is laid anew is square to its axis, and follows the eye again. */
export const across = (axis: Axis): Partial<ViewOptions> => ({ axis, tilt: [0, 0], side: 0 });

function stepFrame(by: number): void {
  const [first, last] = usePreviews.getState().scene?.frames ?? [0, 0];
  const { frame } = useOptions.getState();
  useOptions.setState({ frame: frame === undefined ? first : Math.min(Math.max(frame + by, first), last) });
}

const shown = (): Shown => resolveOptions(useOptions.getState(), usePreviews.getState().scene);

export function movePlane(depth: number): void {
  useOptions.setState({ depth: Math.min(Math.max(depth, 0), 1) });
}

/** The name, and the data's axis and end that the eye is at when z is up and when y is up. */
const VIEWPOINTS = [
  ['Front', 'Numpad1', [1, -1], [2, 1]],
  ['Back', 'Mod+Numpad1', [1, 1], [2, -1]],
  ['Right', 'Numpad3', [0, 1], [0, 1]],
  ['Left', 'Mod+Numpad3', [0, -1], [0, -1]],
  ['Top', 'Numpad7', [2, 1], [1, 1]],
  ['Bottom', 'Mod+Numpad7', [2, -1], [1, -1]],
] as const;

const DIRECTIONS = [
  ['Left', 'Numpad4', 1, 0],
  ['Right', 'Numpad6', -1, 0],
  ['Up', 'Numpad8', 0, 1],
  ['Down', 'Numpad2', 0, -1],
] as const;

function toggle(name: Switch, label: string, more: Partial<ViewportCommand> = {}): ViewportCommand {
  const run = (): void => useOptions.setState({ [name]: !shown()[name] });
  return { id: `viewport-${name}`, label, run, checked: () => shown()[name], ...more };
}

function choose<Name extends keyof Shown>(
  name: Name,
  value: Shown[Name] & (string | number),
  label: string,
  submenu: string,
): ViewportCommand {
  const run = (): void => useOptions.setState({ [name]: value });
  return { id: `viewport-${name}-${value}`, label, submenu, run, checked: () => shown()[name] === value };
}

const canSlice = (): boolean => (usePreviews.getState().scene?.has.slices.length ?? 0) > 0;

export const viewportCommands: readonly ViewportCommand[] = [
  {
    id: 'viewport-frame',
    label: 'Frame All in Viewport',
    keys: ['Home', 'NumpadDecimal', 'F'],
    startsGroup: true,
    run: frameAll,
  },
  ...VIEWPOINTS.map(([label, key, zUp, yUp]) => ({
    id: `viewport-from-${label.toLowerCase()}`,
    label,
    submenu: 'Viewpoint',
    keys: [key, key.replace('Mod+', 'Shift+').replace('Numpad', 'Digit')],
    run() {
      const [axis, sign] = shown().up === 'z' ? zUp : yUp;
      lookAlong(axis, sign);
    },
  })),
  toggle('orthographic', 'Orthographic', {
    submenu: 'Viewpoint',
    keys: ['Numpad5', 'Digit5'],
    startsGroup: true,
    run() {
      useView.setState({ onAxis: false });
      useOptions.setState({ orthographic: !shown().orthographic });
    },
  }),
  { ...choose('up', 'y', 'Y Is Up', 'Viewpoint'), startsGroup: true },
  choose('up', 'z', 'Z Is Up', 'Viewpoint'),
  ...DIRECTIONS.map(([name, key, left, up]) => ({
    id: `viewport-orbit-${name.toLowerCase()}`,
    label: `Orbit ${name}`,
    submenu: 'Navigate',
    keys: [key, `Arrow${name}`],
    run() {
      leaveAxisView();
      view().stage?.rig.orbit(15 * left, 15 * up);
    },
  })),
  ...DIRECTIONS.map(([name, key, left, up], index) => ({
    id: `viewport-pan-${name.toLowerCase()}`,
    label: `Pan ${name}`,
    submenu: 'Navigate',
    keys: [`Mod+${key}`, `Shift+Arrow${name}`],
    startsGroup: index === 0,
    run: () => view().stage?.rig.pan(40 * left, 40 * up),
  })),
  {
    id: 'viewport-zoom-in',
    label: 'Zoom In',
    submenu: 'Navigate',
    keys: ['NumpadAdd', 'Equal'],
    startsGroup: true,
    run: () => view().stage?.rig.zoom(1.25),
  },
  {
    id: 'viewport-zoom-out',
    label: 'Zoom Out',
    submenu: 'Navigate',
    keys: ['NumpadSubtract', 'Minus'],
    run: () => view().stage?.rig.zoom(0.8),
  },
  ...(
    [
      ['move', 'G'],
      ['turn', 'R'],
      ['scale', 'S'],
    ] as const
  ).map(([mode, key]) => ({
    id: `viewport-${mode}`,
    label: MODE_LABELS[mode],
    submenu: 'Place',
    keys: [key],
    enabled: () => view().hold !== undefined,
    run() {
      const { hold } = view();
      if (hold) beginPlacing(hold, mode);
    },
  })),
  {
    id: 'viewport-box',
    label: 'Grid Box',
    submenu: 'Place',
    keys: ['B'],
    startsGroup: true,
    run: toggleBox,
    enabled: () => view().gridBox !== undefined,
    checked: () => view().gridBox?.box !== undefined,
  },
  toggle('source', 'Source', { submenu: 'Show', keys: ['O'] }),
  toggle('samples', 'Samples', { submenu: 'Show', keys: ['P'] }),
  toggle('result', 'Result', { submenu: 'Show', keys: ['H'] }),
  toggle('defects', 'Defects', { submenu: 'Show', keys: ['D'] }),
  toggle('decisions', 'Decisions', {
    submenu: 'Show',
    keys: ['E'],
    enabled: () => usePreviews.getState().scene?.has.decisions === true,
  }),
  toggle('ghosts', 'Ghosts', { submenu: 'Show' }),
  toggle('spreadsheet', 'Spreadsheet', { submenu: 'Show', keys: ['T'] }),
  {
    id: 'viewport-voxels',
    label: 'Volume as Voxels',
    submenu: 'Show',
    keys: ['V'],
    startsGroup: true,
    run: () => useOptions.setState({ style: shown().style === 'voxels' ? 'surface' : 'voxels', result: true }),
    checked: () => shown().style === 'voxels',
  },
  toggle('wireframe', 'Wireframe', { submenu: 'Show', keys: ['W', 'Shift+Z'] }),
  toggle('colour', 'Colour', { submenu: 'Show', keys: ['K'] }),
  toggle('cutaway', 'Cutaway', { submenu: 'Plane', keys: ['C'] }),
  {
    id: 'viewport-flip',
    label: 'Flip Cutaway',
    submenu: 'Plane',
    keys: ['Shift+C'],
    run: flipPlane,
    enabled: () => shown().cutaway,
  },
  toggle('slice', 'Slice', { submenu: 'Plane', keys: ['L'], enabled: canSlice }),
  toggle('contours', 'Contour Lines', { submenu: 'Plane' }),
  ...['X', 'Y', 'Z'].map((name, axis) => ({
    ...choose('axis', axis as Axis, `Across ${name}`, 'Plane'),
    keys: [name],
    run: () => useOptions.setState(across(axis as Axis)),
    startsGroup: axis === 0,
  })),
  {
    id: 'viewport-plane-back',
    label: 'Move Plane Back',
    submenu: 'Plane',
    keys: ['['],
    startsGroup: true,
    run: () => movePlane(shown().depth - 0.02),
  },
  {
    id: 'viewport-plane-on',
    label: 'Move Plane Forward',
    submenu: 'Plane',
    keys: [']'],
    run: () => movePlane(shown().depth + 0.02),
  },
  ...(
    [
      ['Previous', ',', -1],
      ['Next', '.', 1],
    ] as const
  ).map(([name, key, by]) => ({
    id: `viewport-${name.toLowerCase()}-frame`,
    label: `${name} Frame`,
    submenu: 'Animation',
    keys: [key],
    run: () => stepFrame(by),
    enabled: () => usePreviews.getState().scene?.frames !== undefined,
  })),
];
