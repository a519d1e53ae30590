import type { Axis } from '../../engine/preview/protocol.ts';
import { resolveOptions, type Shown } from './shown.ts';
import type { Stage } from './stage.ts';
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

/** The stage on the screen, and whether its orthographic view came with an axis view and so ends with it. */
const view: { stage?: Stage; onAxis: boolean } = { onAxis: false };

export function attachStage(stage: Stage | undefined): void {
  view.stage = stage;
}

export function leaveAxisView(): void {
  if (view.onAxis) useOptions.setState({ orthographic: false });
  view.onAxis = false;
}

export function lookAlong(axis: number, sign: number): void {
  view.onAxis ||= !useOptions.getState().orthographic;
  useOptions.setState({ orthographic: true });
  view.stage?.lookAlong(axis, sign);
}

export function frameAll(): void {
  view.stage?.frameAll();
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

type Switch = { [Name in keyof Shown]: Shown[Name] extends boolean ? Name : never }[keyof Shown];

function toggle(name: Switch, label: string, more: Partial<ViewportCommand> = {}): ViewportCommand {
  const run = (): void => useOptions.setState({ [name]: !shown()[name] });
  return { id: `viewport-${name}`, label, run, checked: () => shown()[name], ...more };
}

function choose<Name extends keyof ViewOptions>(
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
      view.onAxis = false;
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
      view.stage?.rig.orbit(15 * left, 15 * up);
    },
  })),
  ...DIRECTIONS.map(([name, key, left, up], index) => ({
    id: `viewport-pan-${name.toLowerCase()}`,
    label: `Pan ${name}`,
    submenu: 'Navigate',
    keys: [`Mod+${key}`, `Shift+Arrow${name}`],
    startsGroup: index === 0,
    run: () => view.stage?.rig.pan(40 * left, 40 * up),
  })),
  {
    id: 'viewport-zoom-in',
    label: 'Zoom In',
    submenu: 'Navigate',
    keys: ['NumpadAdd', 'Equal'],
    startsGroup: true,
    run: () => view.stage?.rig.zoom(1.25),
  },
  {
    id: 'viewport-zoom-out',
    label: 'Zoom Out',
    submenu: 'Navigate',
    keys: ['NumpadSubtract', 'Minus'],
    run: () => view.stage?.rig.zoom(0.8),
  },
  toggle('source', 'Source', { submenu: 'Show', keys: ['O'] }),
  toggle('samples', 'Samples', { submenu: 'Show', keys: ['P'] }),
  toggle('result', 'Result', { submenu: 'Show', keys: ['R'] }),
  toggle('defects', 'Defects', { submenu: 'Show', keys: ['D'] }),
  {
    id: 'viewport-voxels',
    label: 'Volume as Voxels',
    submenu: 'Show',
    keys: ['V'],
    startsGroup: true,
    run: () => useOptions.setState({ style: shown().style === 'voxels' ? 'surface' : 'voxels', result: true }),
    checked: () => shown().style === 'voxels',
  },
  toggle('cutaway', 'Cutaway', { submenu: 'Plane', keys: ['C'] }),
  toggle('slice', 'Slice', { submenu: 'Plane', keys: ['S'], enabled: canSlice }),
  toggle('contours', 'Contour Lines', { submenu: 'Plane' }),
  ...['X', 'Y', 'Z'].map((name, axis) => ({
    ...choose('axis', axis as Axis, `Across ${name}`, 'Plane'),
    keys: [name],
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
];
