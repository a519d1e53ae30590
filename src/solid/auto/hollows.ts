import type { Grid } from '../../compute/grid.ts';
import { FACE_BITS } from '../../compute/solid-kernels.ts';

/** An opening is narrow where all of it is within this share of the lattice's side from a face. */
const NARROW = 0.02;
/** A level of their own, above any winding number's. */
const HOLLOW = 2;

/**
 * Gives the air that the open reaches only through narrow openings a level of its own. A hollow behind a drilled hole is
 * then a chamber, although its winding number is that of the open.
 */
export function partHollows({ size }: Grid, levels: Int8Array, marks: Uint8Array): void {
  const total = levels.length;
  const strides = [size[1] * size[2], size[2], 1];
  const narrow = Math.ceil(NARROW * Math.max(...size));
  const queue = new Int32Array(total);
  let length = 0;

  /** Steps outward from the queued nodes, through air and across no face, to those that `enter` takes. */
  function spread(steps: number, enter: (node: number) => boolean): void {
    for (let step = 0, at = 0; step < steps && at < length; step++) {
      for (const end = length; at < end; at++) {
        const node = queue[at];
        for (let way = 0; way < 6; way++) {
          // A step off one side of the lattice comes in on the other, where all is open too.
          const next = way & 1 ? node + strides[way >> 1] : node - strides[way >> 1];
          if (
            next < 0 ||
            next >= total ||
            levels[next] > 0 ||
            marks[(way >> 1) * total + Math.min(node, next)] & FACE_BITS
          )
            continue;
          if (enter(next)) queue[length++] = next;
        }
      }
    }
  }

  const cramped = new Uint8Array(total);
  for (let edge = 0; edge < marks.length; edge++) {
    if (!(marks[edge] & FACE_BITS)) continue;
    const node = edge % total;
    cramped[node] = 1;
    cramped[node + strides[Math.floor(edge / total)]] = 1;
  }
  for (let node = 0; node < total; node++) if (cramped[node]) queue[length++] = node;
  spread(narrow, (node) => !cramped[node] && (cramped[node] = 1) === 1);

  const reached = new Uint8Array(total);
  length = 0;
  for (const corner of [0, total - 1]) reached[(queue[length++] = corner)] = 1;
  spread(Infinity, (node) => !reached[node] && !cramped[node] && (reached[node] = 1) === 1);
  spread(3 * (narrow + 1), (node) => !reached[node] && (reached[node] = 1) === 1);
  for (let node = 0; node < total; node++) if (!reached[node] && levels[node] < 1) levels[node] = HOLLOW;
}
