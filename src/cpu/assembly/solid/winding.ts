// The winding number at every node of a lattice, from sums at few of them.
//
// It steps by whole numbers across faces, which the marks count, and is smooth elsewhere but for the rims. So a node
// midway between two known ones has two estimates. Their mean is its value, unless they disagree enough to matter.

/** Estimates this far apart have a rim between them. */
const RIM: f32 = 0.35;
/** Within this of a half, a sum decides even where the estimates agree. */
const CLOSE: f32 = 0.002;

// @inline
function stepsFrom(edge: usize, stride: i32, count: i32, shift: i32): f32 {
  let steps = <i32>load<i8>(edge) >> shift;
  for (let n = 1; n < count; n++) steps += <i32>load<i8>(edge + n * stride) >> shift;
  return <f32>steps;
}

/**
 * Fills the nodes of one plane that lie `half` from known ones along `axis`. The earlier axes are already done at that spacing, and a
 * chunk is a plane that has such nodes. `steps` is 0 where the marks hold them. Each lists those that need a sum in its own plane of `doubtful`, after their number.
 */
export function interpolateWinding(
  chunk: i32,
  _thread: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  marks: usize,
  steps: usize,
  windings: usize,
  axis: i32,
  half: i32,
  doubtful: usize,
): void {
  const x = axis == 0 ? (2 * chunk + 1) * half : chunk * half;
  const list = doubtful + ((chunk * sizeY * sizeZ) << 2);
  const stride = axis == 0 ? sizeY * sizeZ : axis == 1 ? sizeZ : 1;
  const shift = steps ? 0 : 4;
  const edges = (steps ? steps : marks) + axis * sizeX * sizeY * sizeZ;
  const apart = half * stride;
  let count = 0;
  for (let y = axis == 1 ? half : 0; y < sizeY; y += axis < 2 ? 2 * half : half) {
    const row = (x * sizeY + y) * sizeZ;
    for (let node = row + (axis == 2 ? half : 0); node < row + sizeZ; node += 2 * half) {
      const below = load<f32>(windings + ((node - apart) << 2)) + stepsFrom(edges + node - apart, stride, half, shift);
      const above = load<f32>(windings + ((node + apart) << 2)) - stepsFrom(edges + node, stride, half, shift);
      const mean = (below + above) * 0.5;
      const gap = abs(below - above);
      store<f32>(windings + (node << 2), mean);
      if (gap + abs(mean) < 0.25 && gap < 0.1) continue;
      // Chambers tell no winding numbers above a half apart.
      const margin = mean > 0.5 ? mean - 0.5 : 0.5 - abs(mean - nearest(mean));
      // The mean is off by about the square of the gap. Nodes that others will be estimated from get more room.
      if (half > 1 ? margin < 0.6 * gap + CLOSE || gap > RIM : margin < 2 * gap * gap + CLOSE)
        store<i32>(list + (++count << 2), node);
    }
  }
  store<i32>(list, count);
}

/** Moves the lists of this many planes together, and returns their length. */
export function joinDoubtful(planes: i32, sizeY: i32, sizeZ: i32, doubtful: usize): i32 {
  let count = 0;
  for (let plane = 0; plane < planes; plane++) {
    const list = doubtful + ((plane * sizeY * sizeZ) << 2);
    for (let n = 1, length = load<i32>(list); n <= length; n++)
      store<i32>(doubtful + (count++ << 2), load<i32>(list + (n << 2)));
  }
  return count;
}

/** `grid` is four f64: an origin and a spacing. */
export function placeNodes(doubtful: usize, count: i32, sizeY: i32, sizeZ: i32, grid: usize, points: usize): void {
  for (let n = 0; n < count; n++) {
    const node = load<i32>(doubtful + (n << 2));
    store<f32>(points + n * 12, <f32>(load<f64>(grid) + <f64>(node / (sizeY * sizeZ)) * load<f64>(grid, 24)));
    store<f32>(points + n * 12, <f32>(load<f64>(grid, 8) + <f64>((node / sizeZ) % sizeY) * load<f64>(grid, 24)), 4);
    store<f32>(points + n * 12, <f32>(load<f64>(grid, 16) + <f64>(node % sizeZ) * load<f64>(grid, 24)), 8);
  }
}

export function storeSums(doubtful: usize, count: i32, sums: usize, windings: usize): void {
  for (let at = 0; at < count << 2; at += 4)
    store<f32>(windings + (load<i32>(doubtful + at) << 2), load<f32>(sums + at));
}

/** Takes the whole steps off what is above a half at the nodes beyond a box, whose sides are given in nodes. A chunk is a plane. */
export function clipWindings(chunk: i32, _thread: i32, sizeY: i32, sizeZ: i32, windings: usize, box: usize): void {
  const firstZ = <i32>ceil(load<f32>(box, 8));
  const endZ = <i32>floor(load<f32>(box, 20)) + 1;
  const isWithinX = <f32>chunk >= load<f32>(box) && <f32>chunk <= load<f32>(box, 12);
  for (let y = 0; y < sizeY; y++) {
    const row = windings + (((chunk * sizeY + y) * sizeZ) << 2);
    const isWithin = isWithinX && <f32>y >= load<f32>(box, 4) && <f32>y <= load<f32>(box, 16);
    for (let z = 0; z < sizeZ; z = isWithin && z + 1 == firstZ ? endZ : z + 1) {
      const winding = load<f32>(row + (z << 2));
      if (winding > 0.5) store<f32>(row + (z << 2), winding - nearest(winding));
    }
  }
}
