import type { Geometry } from '../../geometry/geometry.ts';

/** What a volume's surface is known to lie on. */
export interface VolumeSource {
  /** Buried faces are among them, and the caps across holes are not. */
  readonly geometries: readonly Geometry[];
}

export function sourceOf(geometry: Geometry): VolumeSource {
  return { geometries: [geometry] };
}
