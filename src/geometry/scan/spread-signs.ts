import { NEIGHBOURS } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';

export interface Signs {
  /** 1 or −1 for each point: whether its normal points outward. */
  readonly signs: Float32Array;
  /** 0 where the signs go back to rays. Each other number is a piece that no ray reached, and only agrees with itself. */
  readonly pieces: Uint32Array;
  readonly pieceCount: number;
}

const SMOOTHING_ROUNDS = 2;
/** After smoothing, a lone ray that slipped through a surface stays below this, and many rays that agree pass 1. */
const CONVINCING = 1.3;
/** Of the queue, at eight to a unit of evidence. An agreement of 1 is stored as 127, and a decided neighbour gives half of it. */
const LEVELS = 64;

/** Turns the rays' verdicts into a sign for each point. The surest points go first, and then vote on their neighbours. */
export async function spreadSigns(
  neighbours: Uint32Array,
  agreements: Int8Array,
  sides: Int8Array,
  task: Task,
): Promise<Signs> {
  const count = sides.length;
  const gathered = (values: Float32Array, point: number): number => {
    let sum = 0;
    for (let at = point * NEIGHBOURS; at < (point + 1) * NEIGHBOURS; at++)
      sum += agreements[at] * values[neighbours[at]];
    return sum / 127;
  };

  let evidence = new Float32Array(sides);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const [last, next] = [evidence, new Float32Array(count)];
    await inChunks(count, 8 * HEAVY, task, (from, to) => {
      for (let point = from; point < to; point++)
        next[point] = 0.8 * sides[point] + (2 * gathered(last, point)) / NEIGHBOURS;
    });
    evidence = next;
  }

  const signs = new Float32Array(count);
  const pieces = new Uint32Array(count);
  // A bucket queue. A point is entered again whenever its level changes, and stale entries are passed over.
  const queue = Array.from({ length: LEVELS }, (): number[] => []);
  const levelOf = (point: number): number => Math.min(LEVELS - 1, Math.floor(8 * Math.abs(evidence[point])));
  const queued = new Int8Array(count).fill(-1);
  let top = -1;
  const enter = (point: number): void => {
    const level = levelOf(point);
    if (level === queued[point]) return;
    queued[point] = level;
    queue[level].push(point);
    top = Math.max(top, level);
  };
  for (let point = 0; point < count; point++) if (Math.abs(evidence[point]) > CONVINCING) enter(point);

  let pieceCount = 1;
  let seed = 0;
  const next = (): number => {
    while (top >= 0) {
      const point = queue[top].pop();
      if (point === undefined) top--;
      else if (signs[point] === 0 && queued[point] === top) return point;
    }
    // No decided point has this one as a neighbour: it is an outlier, or the first of a new piece.
    while (signs[seed] !== 0) seed++;
    const decided = neighbours.subarray(seed * NEIGHBOURS, (seed + 1) * NEIGHBOURS).find((other) => signs[other] !== 0);
    evidence[seed] = gathered(signs, seed);
    pieces[seed] = decided === undefined ? pieceCount++ : pieces[decided];
    return seed;
  };
  await inChunks(count, 4 * HEAVY, task, (from, to) => {
    for (let step = from; step < to; step++) {
      const point = next();
      signs[point] = evidence[point] < 0 ? -1 : 1;
      for (let at = point * NEIGHBOURS; at < (point + 1) * NEIGHBOURS; at++) {
        const other = neighbours[at];
        if (signs[other] !== 0) continue;
        evidence[other] += (signs[point] * agreements[at]) / 254;
        pieces[other] = pieces[point];
        enter(other);
      }
    }
  });
  return { signs, pieces, pieceCount };
}
