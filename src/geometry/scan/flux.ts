/** What oriented points enclose. */
export interface Flux {
  /** Negative where the normals point inward. */
  readonly volume: number;
  /** 1 for a flat patch, and 0 for a closed surface. */
  readonly openness: number;
}

/** The flux through the listed points, or through all. */
export function fluxOf(
  positions: Float64Array | Float32Array,
  normals: Float32Array,
  areas: Float32Array,
  listed?: Uint32Array,
): Flux {
  const count = (listed ?? areas).length;
  const origin = 3 * (listed?.[0] ?? 0);
  let area = 0;
  for (let at = 0; at < count; at++) area += areas[listed ? listed[at] : at];
  let volume = 0;
  let opening = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [through, moment, flux] = [0, 0, 0];
    for (let at = 0; at < count; at++) {
      const point = listed ? listed[at] : at;
      const offset = areas[point] * (positions[3 * point + axis] - positions[origin + axis]);
      through += areas[point] * normals[3 * point + axis];
      moment += offset;
      flux += offset * normals[3 * point + axis];
    }
    volume += (flux - (through * moment) / (area || 1)) / 3;
    opening += through * through;
  }
  return { volume, openness: area > 0 ? Math.sqrt(opening) / area : 1 };
}
