import { analyticField, norm, type Component } from './analytic.ts';
import type { Field } from './field.ts';

export interface LatticeOptions {
  /** The length after which the pattern repeats along each axis. */
  readonly cellSize: number;
  /** Of a gyroid's wall, or the diameter of a beam. */
  readonly thickness: number;
}

/** The steepest that `gyroid` gets is about 1.32, by a search of its cell. */
const GYROID_STEEPNESS = 1.4;

/** A wall along the gyroid, which parts space into two endless channels. Near the wall, its value is close to the distance. */
export function gyroidField({ cellSize, thickness }: LatticeOptions): Field {
  const turn = (2 * Math.PI) / cellSize;
  return analyticField(
    { quantity: 'value', steepness: GYROID_STEEPNESS, range: [-thickness / 2, cellSize / 4 - thickness / 2] },
    (x, y, z) => gyroid(turn * x, turn * y, turn * z) / turn - thickness / 2,
  );
}

/**
 * The gyroid is where g = sin x cos y + sin y cos z + sin z cos x is zero. Across it, g is nearly a sine wave, whose phase
 * atan(g / |∇g|) is the distance. That keeps the wall even, where |g| alone would vary it by a fifth.
 */
function gyroid(x: number, y: number, z: number): number {
  const sinX = Math.sin(x);
  const cosX = Math.cos(x);
  const sinY = Math.sin(y);
  const cosY = Math.cos(y);
  const sinZ = Math.sin(z);
  const cosZ = Math.cos(z);
  const slope = norm(cosX * cosY - sinZ * sinX, cosY * cosZ - sinX * sinY, cosZ * cosX - sinY * sinZ);
  return Math.atan(Math.abs(sinX * cosY + sinY * cosZ + sinZ * cosX) / slope);
}

/**
 * The distance to the nearest beam's axis in a cell of side 1. All the patterns have a cube's symmetry, so it is given the
 * offsets from the cell's nearest corner, as ½ ≥ a ≥ b ≥ c ≥ 0.
 */
const patterns = {
  cubic: (_a, b, c) => norm(b, c),
  'body-centred': (a, b, c) => norm(a - b, b - c, c - a) / Math.sqrt(3),
  // From a corner to the middle of a face, and from there to the middle of the next face.
  octet: (a, b, c) => Math.min(norm((a - b) * Math.SQRT1_2, c), norm(0.5 - a, (b + c - 0.5) * Math.SQRT1_2)),
} satisfies Record<string, Component>;

/** Round beams that join in a repeating pattern. Outside them, the distance is exact. */
export function beamLatticeField(pattern: keyof typeof patterns, { cellSize, thickness }: LatticeOptions): Field {
  const toAxis: Component = patterns[pattern];
  const folded = (place: number): number => Math.abs(place / cellSize - Math.round(place / cellSize));
  const range = [-thickness / 2, cellSize * Math.SQRT1_2 - thickness / 2] as const;
  return analyticField({ quantity: 'sdf', steepness: 1, range }, (x, y, z) => {
    const u = folded(x);
    const v = folded(y);
    const w = folded(z);
    const most = Math.max(u, v, w);
    const least = Math.min(u, v, w);
    return cellSize * toAxis(most, u + v + w - most - least, least) - thickness / 2;
  });
}
