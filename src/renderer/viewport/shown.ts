import { perAxis, type Bounds } from '../../core/vector.ts';
import type { Axis, ScenePreview, SliceMode } from '../../engine/preview/protocol.ts';
import { longestSide } from '../../geometry/bounds.ts';
import type { UpAxis, ViewOptions } from './view-store.ts';

/** The options with nothing left open. */
export type Shown = Required<ViewOptions>;

/** A field has no shape of its own, so it comes with a slice. It and an empty volume come with their source. */
export function resolveOptions(
  options: ViewOptions,
  scene: Pick<ScenePreview, 'type' | 'has' | 'up' | 'empty'> | undefined,
): Shown {
  const isField = scene?.type === 'field';
  const modes: readonly SliceMode[] = scene?.has.slices ?? [];
  const up: UpAxis = options.up ?? scene?.up ?? 'z';
  return {
    ...options,
    up,
    source: options.source ?? (isField || (scene?.type === 'volume' && (options.defects || scene.empty))),
    samples: options.samples ?? false,
    slice: modes.length > 0 && (options.slice ?? isField),
    mode: modes.includes(options.mode) ? options.mode : (modes[0] ?? 'value'),
    axis: options.axis ?? (up === 'z' ? 1 : 2),
  };
}

export function planePosition({ min, max }: Bounds, axis: Axis, depth: number): number {
  return min[axis] + (max[axis] - min[axis]) * depth;
}

/** A field goes on beyond its sources, so its slice has a margin. */
export function withMargin(bounds: Bounds): Bounds {
  const margin = 0.12 * (longestSide(bounds) || 1);
  return { min: perAxis((axis) => bounds.min[axis] - margin), max: perAxis((axis) => bounds.max[axis] + margin) };
}
