import type { Task } from '../../core/task.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import type { Neighbourhoods } from '../neighbours.ts';

export interface Signs {
  /** 1 or −1 for each place: whether its normal points outward. */
  readonly signs: Int8Array;
  /** 0 where the signs go back to rays. Each other number is a piece that no ray reached, and only agrees with itself. */
  readonly pieces: Uint32Array;
  readonly pieceCount: number;
}

const SMOOTHING_ROUNDS = 2;
/** After smoothing, a lone ray that slipped through a surface stays below this, and many rays that agree pass 1. */
const CONVINCING = 1.3;
const LEVELS = 64;

/** Turns the rays' verdicts into a sign for each place. The surest places go first, and then vote on their neighbours. */
export async function spreadSigns(
  around: Neighbourhoods,
  normals: Float32Array,
  sides: Int8Array,
  task: Task,
): Promise<Signs> {
  const { neighbours, size } = around;
  const count = sides.length;
  const agreements = await agreementsOf(around, normals, task);
  const gathered = (values: Float32Array | Int8Array, place: number): number => {
    let sum = 0;
    for (let at = place * size; at < (place + 1) * size; at++) sum += agreements[at] * values[neighbours[at]];
    return sum / 127;
  };

  let evidence = Float32Array.from(sides);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const [last, next] = [evidence, new Float32Array(count)];
    await inChunks(count, 8 * HEAVY, task, (from, to) => {
      for (let place = from; place < to; place++) next[place] = 0.8 * sides[place] + (2 * gathered(last, place)) / size;
    });
    evidence = next;
  }

  const signs = new Int8Array(count);
  const pieces = new Uint32Array(count);
  // A bucket queue. A place is entered again whenever its level changes, and stale entries are passed over.
  const queue = Array.from({ length: LEVELS }, (): number[] => []);
  const levelOf = (place: number): number => Math.min(LEVELS - 1, Math.floor(8 * Math.abs(evidence[place])));
  const queued = new Int8Array(count).fill(-1);
  let top = -1;
  const enter = (place: number): void => {
    const level = levelOf(place);
    if (level === queued[place]) return;
    queued[place] = level;
    queue[level].push(place);
    top = Math.max(top, level);
  };
  for (let place = 0; place < count; place++) if (Math.abs(evidence[place]) > CONVINCING) enter(place);

  let pieceCount = 1;
  let seed = 0;
  const next = (): number => {
    while (top >= 0) {
      const place = queue[top].pop();
      if (place === undefined) top--;
      else if (signs[place] === 0 && queued[place] === top) return place;
    }
    // No decided place has this one as a neighbour: it is an outlier, or the first of a new piece.
    while (signs[seed] !== 0) seed++;
    const decided = neighbours.subarray(seed * size, (seed + 1) * size).find((other) => signs[other] !== 0);
    evidence[seed] = gathered(signs, seed);
    pieces[seed] = decided === undefined ? pieceCount++ : pieces[decided];
    return seed;
  };
  await inChunks(count, 4 * HEAVY, task, (from, to) => {
    for (let step = from; step < to; step++) {
      const place = next();
      signs[place] = evidence[place] < 0 ? -1 : 1;
      for (let at = place * size; at < (place + 1) * size; at++) {
        const other = neighbours[at];
        if (signs[other] !== 0) continue;
        evidence[other] += (signs[place] * agreements[at]) / 254;
        pieces[other] = pieces[place];
        enter(other);
      }
    }
  });
  return { signs, pieces, pieceCount };
}

/**
 * For each place and neighbour, from −127 to 127: whether their normals agree. On a circular arc, one normal is the
 * other's mirror image in the plane between them (Xie, McDonnell and Qin, 2004), which also holds around a sharp edge
 * and straight across a thin wall. Neighbours off the tangent plane count less, since they may be on another sheet.
 */
async function agreementsOf(
  { places, neighbours, size, radii }: Neighbourhoods,
  normals: Float32Array,
  task: Task,
): Promise<Int8Array> {
  const agreements = new Int8Array(neighbours.length);
  await inChunks(radii.length, 4 * HEAVY, task, (from, to) => {
    for (let place = from; place < to; place++) {
      const a = 3 * place;
      for (let at = place * size; at < (place + 1) * size; at++) {
        const b = 3 * neighbours[at];
        const x = places[b] - places[a];
        const y = places[b + 1] - places[a + 1];
        const z = places[b + 2] - places[a + 2];
        const square = x * x + y * y + z * z;
        const own = x * normals[a] + y * normals[a + 1] + z * normals[a + 2];
        const other = x * normals[b] + y * normals[b + 1] + z * normals[b + 2];
        const alike = normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
        const off = (own * own + other * other) / radii[place] ** 2;
        agreements[at] = (127 * (alike - (2 * own * other) / square)) / (1 + 12 * off);
      }
    }
  });
  return agreements;
}
