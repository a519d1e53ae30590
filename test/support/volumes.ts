import { INSIDE_TILE, OUTSIDE_TILE, voxelReader } from '../../src/compute/cells.ts';

/** A volume of `valueAt(x, y, z)` at its voxels' centres. A brick's values past the grid's end are nonsense on purpose. */
export function volumeOf(grid, valueAt, { kind = 'sdf', band = 3 } = {}) {
  const { origin, voxelSize, size } = grid;
  const distance = kind === 'sdf' || kind === 'udf';
  const outside = Math.fround(distance ? Math.min(band, 2 * Math.hypot(...size)) * voxelSize : 0);
  const inside = distance ? -outside : 1;
  const slots = [];
  const bricks = [];
  for (let i = 0; i < size[0]; i += 8) {
    for (let j = 0; j < size[1]; j += 8) {
      for (let k = 0; k < size[2]; k += 8) {
        const brick = new Float32Array(512).fill(-0.123 * voxelSize);
        let [allOutside, allInside] = [true, true];
        for (let n = 0; n < 512; n++) {
          const [x, y, z] = [i + (n >> 6), j + ((n >> 3) & 7), k + (n & 7)];
          if (x >= size[0] || y >= size[1] || z >= size[2]) continue;
          const value = valueAt(origin[0] + x * voxelSize, origin[1] + y * voxelSize, origin[2] + z * voxelSize);
          brick[n] = distance ? Math.min(Math.max(value, inside), outside) : value;
          allOutside &&= brick[n] === outside;
          allInside &&= brick[n] === inside;
        }
        slots.push(allOutside ? OUTSIDE_TILE : allInside ? INSIDE_TILE : bricks.push(brick) - 1);
      }
    }
  }
  const values = new Float32Array(512 * bricks.length);
  bricks.forEach((brick, index) => values.set(brick, 512 * index));
  return { kind, grid, slots: Int32Array.from(slots), values, outside, inside, band: distance ? band : Infinity };
}

/** Calls `visit(value, world position, index)` for each voxel, z fastest. */
export function eachVoxel(volume, visit) {
  const { origin, voxelSize, size } = volume.grid;
  const read = voxelReader(volume);
  for (let x = 0; x < size[0]; x++) {
    for (let y = 0; y < size[1]; y++) {
      for (let z = 0; z < size[2]; z++) {
        visit(
          read(x, y, z),
          [origin[0] + x * voxelSize, origin[1] + y * voxelSize, origin[2] + z * voxelSize],
          [x, y, z],
        );
      }
    }
  }
}

export const ballDistance =
  (radius, [a, b, c] = [0, 0, 0]) =>
  (x, y, z) =>
    Math.sqrt((x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2) - radius;

export const boxDistance =
  (half, centre = [0, 0, 0]) =>
  (...point) => {
    const beyond = point.map((value, axis) => Math.abs(value - centre[axis]) - half[axis]);
    return Math.hypot(...beyond.map((value) => Math.max(value, 0))) + Math.min(Math.max(...beyond), 0);
  };

/** The signed volume of the cones from `apex` to the faces. The first point keeps it exact far from the origin. */
export function enclosedVolume({ positions, triangles }, apex = positions) {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      [0, 1, 2].map((axis) => positions[3 * triangles[at + corner] + axis] - apex[axis]),
    );
    sum += a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return sum / 6;
}
