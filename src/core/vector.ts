export type Vec3 = readonly [x: number, y: number, z: number];

export function perAxis(value: (axis: 0 | 1 | 2) => number): Vec3 {
  return [value(0), value(1), value(2)];
}

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}
