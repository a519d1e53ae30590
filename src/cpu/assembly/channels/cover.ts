// Finds the texels that faces use. The rest of an atlas is often white or black, and a voxel's filter is far wider than the
// margin that artists leave around each island. So those texels are made clear, and count for next to nothing.
import { xOf, yOf } from '../mesh/vertices';
import { imageOf, PLACES, usePaint } from './shade';
import { markRun, sideOf } from './texture';

/** A face may cover this many texels without drawing on its image's budget. */
const FREE_TEXELS: f64 = 64;

/** The alpha of a texel whose centre a face covers, and of one that a face only passes through, which may be background. */
const COVERED: u8 = 255;
const GRAZED: u8 = 1;

/** The face in hand, in texels. Whole numbers are the texels' centres. */
let ax: f64 = 0;
let ay: f64 = 0;
let bx: f64 = 0;
let by: f64 = 0;
let cx: f64 = 0;
let cy: f64 = 0;

/** The number of the face's image, or −1. */
function takeUp(face: u32, atlas: usize, record: usize): i32 {
  const image = imageOf(face);
  if (image < 0) return image;
  const levels = load<usize>(atlas + (image << 2));
  ax = xOf(v128.load(record, PLACES)) * sideOf(levels, 0) - 0.5;
  ay = yOf(v128.load(record, PLACES)) * sideOf(levels, 1) - 0.5;
  bx = xOf(v128.load(record, PLACES + 16)) * sideOf(levels, 0) - 0.5;
  by = yOf(v128.load(record, PLACES + 16)) * sideOf(levels, 1) - 0.5;
  cx = xOf(v128.load(record, PLACES + 32)) * sideOf(levels, 0) - 0.5;
  cy = yOf(v128.load(record, PLACES + 32)) * sideOf(levels, 1) - 0.5;
  return image;
}

/** Takes what marking would cost from `budgets`, which has a float64 for each image. */
export function chargeFaces(
  first: u32,
  count: u32,
  paint: usize,
  target: usize,
  atlas: usize,
  scratches: usize,
  budgets: usize,
): void {
  usePaint(paint, target, atlas, 0, scratches);
  for (let face = first; face < count; face++) {
    const image = takeUp(face, atlas, scratches);
    if (image < 0) continue;
    const area = abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    const sides = abs(bx - ax) + abs(cx - ax) + abs(by - ay) + abs(cy - ay);
    store<f64>(budgets + (image << 3), load<f64>(budgets + (image << 3)) - max(area + sides - FREE_TEXELS, 0));
  }
}

let left: f64 = 0;
let right: f64 = 0;

// @inline
function takeInEdge(fromX: f64, fromY: f64, toX: f64, toY: f64, row: f64): void {
  if ((fromY - row) * (toY - row) > 0) return;
  const x = fromY == toY ? fromX : fromX + ((toX - fromX) * (row - fromY)) / (toY - fromY);
  left = min(left, x);
  right = max(right, x);
}

/** The centres from `left` to `right`, or else the nearest. */
function markRow(row: f64, alpha: u8): void {
  if (ceil(left) <= floor(right)) markRun(row, ceil(left), <i32>(floor(right) - ceil(left)) + 1, alpha);
  else markRun(row, nearest((left + right) / 2), 1, GRAZED);
}

/** Marks the texels that the faces use, in the images that are within their budgets. Each thread has 128 bytes of scratch. */
export function markFaces(
  chunk: u32,
  thread: u32,
  chunkSize: u32,
  count: u32,
  paint: usize,
  target: usize,
  atlas: usize,
  scratches: usize,
  budgets: usize,
): void {
  const record = scratches + (thread << 7);
  usePaint(paint, target, atlas, 0, record);
  for (let face = chunk * chunkSize; face < min((chunk + 1) * chunkSize, count); face++) {
    const image = takeUp(face, atlas, record);
    if (image < 0 || !(load<f64>(budgets + (image << 3)) >= 0)) continue;
    const top = ceil(min(ay, min(by, cy)));
    const rows = <i32>(floor(max(ay, max(by, cy))) - top) + 1;
    for (let n = 0; n < rows; n++) {
      left = Infinity;
      right = -Infinity;
      takeInEdge(ax, ay, bx, by, top + n);
      takeInEdge(bx, by, cx, cy, top + n);
      takeInEdge(cx, cy, ax, ay, top + n);
      markRow(top + n, COVERED);
    }
    if (rows > 0) continue;
    // A face may be a point or a line in a palette.
    left = min(ax, min(bx, cx));
    right = max(ax, max(bx, cx));
    markRow(nearest((ay + by + cy) / 3), GRAZED);
  }
}
