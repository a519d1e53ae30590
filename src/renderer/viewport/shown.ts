import { perAxis, type Bounds, type Vec3 } from '../../core/vector.ts';
import type { Axis, ScenePreview, SliceMode, Tilt } from '../../engine/preview/protocol.ts';
import { tilter } from '../../engine/preview/tilt.ts';
import { centreOf, longestSide } from '../../geometry/bounds.ts';
import type { UpAxis } from '../../geometry/geometry.ts';
import type { ViewOptions } from './view-store.ts';

/** The options with nothing left open. */
export type Shown = Required<Omit<ViewOptions, 'frame'>>;

export type Switch = { [Name in keyof Shown]: Shown[Name] extends boolean ? Name : never }[keyof Shown];

/** A field has no shape of its own, so it comes with a slice. It and an empty volume come with their source. */
export function resolveOptions(
  given: ViewOptions,
  scene: Pick<ScenePreview, 'type' | 'has' | 'up' | 'empty'> | undefined,
): Shown {
  const { frame: _, ...options } = given;
  const isField = scene?.type === 'field';
  const modes: readonly SliceMode[] = scene?.has.slices ?? [];
  const up: UpAxis = options.up ?? scene?.up ?? 'z';
  return {
    ...options,
    up,
    source: options.source ?? (isField || (scene?.type === 'volume' && (options.defects || scene.empty))),
    decisions: options.decisions && scene?.has.decisions === true,
    samples: options.samples ?? false,
    slice: modes.length > 0 && (options.slice ?? isField),
    mode: modes.includes(options.mode) ? options.mode : (modes[0] ?? 'value'),
    axis: options.axis ?? (up === 'z' ? 1 : 2),
  };
}

export function planePosition({ min, max }: Bounds, axis: Axis, depth: number): number {
  return min[axis] + (max[axis] - min[axis]) * depth;
}

/** Where the plane lies, and the box whose section it shows. */
export interface PlanePlace {
  readonly axis: Axis;
  readonly position: number;
  readonly tilt?: Tilt;
  readonly bounds: Bounds;
}

export function planePlace(scene: Bounds, { axis, depth, tilt }: Pick<Shown, 'axis' | 'depth' | 'tilt'>): PlanePlace {
  const position = planePosition(scene, axis, depth);
  const centre = centreOf(scene);
  const sides = perAxis((along) => scene.max[along] - scene.min[along]);
  // A field goes on beyond its sources, so its slice has a margin.
  const margin = 0.12 * (longestSide(scene) || 1);
  const around = (reach: (along: Axis) => number): Bounds => ({
    min: perAxis((along) => centre[along] - reach(along)),
    max: perAxis((along) => centre[along] + reach(along)),
  });
  if (tilt.every((degrees) => degrees === 0))
    return { axis, position, bounds: around((along) => sides[along] / 2 + margin) };

  // A tilted plane must reach as far as the scene does along each of its own directions.
  const turn = tilter(axis, { pivot: [0, 0, 0], degrees: tilt });
  const pivot = perAxis((along) => (along === axis ? position : centre[along]));
  const reach = (along: Axis): number => {
    const direction = turn(perAxis((each) => Number(each === along)));
    const half = direction.reduce((sum, part, each) => sum + (Math.abs(part) * sides[each]) / 2, 0);
    return half + Math.abs(direction[axis] * (position - centre[axis])) + margin;
  };
  return { axis, position, tilt: { pivot, degrees: tilt }, bounds: around(reach) };
}

/** Takes a point of the plane as it lay across its axis to where it is. */
export function onPlane({ axis, position, tilt }: PlanePlace, point: Vec3): Vec3 {
  const flat = perAxis((along) => (along === axis ? position : point[along]));
  return tilt ? tilter(axis, tilt)(flat) : flat;
}
