// Meshes built as production assets are: in layers, from slivers, and from parts pushed into each other.

/** @typedef {import('../../scripts/sample-meshes.js').Mesh} Mesh */

/** Corners count x as 4, y as 2 and z as 1. The floor is the fifth side. */
const BOX_SIDES = [
  [0, 1, 3, 2],
  [4, 6, 7, 5],
  [0, 4, 5, 1],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 5, 7, 3],
];

/** @type {(quad: number[]) => number[][]} */
const split = ([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
];

/**
 * A number from 0 to 1 that looks random, and is the same in every run.
 * @param {number} index
 * @param {number} stream
 * @returns {number}
 */
function scattered(index, stream) {
  return Math.abs(Math.sin(12.9898 * (index + 1) + 78.233 * stream) * 43_758.5453) % 1;
}

/**
 * @param {number[]} low
 * @param {number[]} high
 * @param {number[][]} [sides]
 * @returns {Mesh}
 */
function box(low, high, sides = BOX_SIDES) {
  const positions = Array.from({ length: 8 }, (_, corner) =>
    [0, 1, 2].map((axis) => ((corner >> (2 - axis)) & 1 ? high : low)[axis]),
  );
  return { positions, cells: sides.flatMap(split) };
}

/**
 * Turns a mesh about x, y and z, in radians, and then moves it.
 * @param {Mesh} mesh
 * @param {number[]} angles
 * @param {number[]} [offset]
 * @returns {Mesh}
 */
function placed({ positions, cells }, angles, offset = [0, 0, 0]) {
  const moved = positions.map(([...point]) => {
    angles.forEach((angle, axis) => {
      const [u, v, cos, sin] = [(axis + 1) % 3, (axis + 2) % 3, Math.cos(angle), Math.sin(angle)];
      [point[u], point[v]] = [cos * point[u] - sin * point[v], sin * point[u] + cos * point[v]];
    });
    return point.map((value, axis) => value + offset[axis]);
  });
  return { positions: moved, cells };
}

/**
 * @param {Mesh[]} meshes
 * @returns {Mesh}
 */
function joined(meshes) {
  let first = 0;
  const cells = meshes.flatMap((mesh) => {
    first += mesh.positions.length;
    return mesh.cells.map((cell) => cell.map((point) => point + first - mesh.positions.length));
  });
  return { positions: meshes.flatMap((mesh) => mesh.positions), cells };
}

/**
 * Copies that are turned at random, with their centres up to `reach` from `centre` along each axis.
 * @param {Mesh} mesh
 * @param {number} count
 * @param {number[]} centre
 * @param {number} reach
 * @returns {Mesh[]}
 */
function strewn(mesh, count, centre, reach) {
  return Array.from({ length: count }, (_, n) =>
    placed(
      mesh,
      [0, 1, 2].map((axis) => 2 * Math.PI * scattered(n, axis)),
      centre.map((middle, axis) => middle + reach * (2 * scattered(n, 3 + axis) - 1)),
    ),
  );
}

/**
 * @param {number} count
 * @returns {Mesh}
 */
export function overlappingBoxes(count) {
  return joined(strewn(box([-0.25, -0.25, -0.25], [0.25, 0.25, 0.25]), count, [0, 0, 0], 1));
}

/**
 * A tilted cylinder as CAD programs export one: every triangle spans its length or its radius.
 * @param {number} count
 * @returns {Mesh}
 */
export function slivers(count) {
  const sides = count / 4;
  const angles = Array.from({ length: sides }, (_, n) => (2 * Math.PI * n) / sides);
  const rims = [0, 2].flatMap((z) => angles.map((angle) => [Math.cos(angle), Math.sin(angle), z]));
  const cells = angles.flatMap((_, n) => {
    const next = (n + 1) % sides;
    return [
      ...split([n, next, sides + next, sides + n]),
      [2 * sides, next, n],
      [2 * sides + 1, sides + n, sides + next],
    ];
  });
  return placed({ positions: [...rims, [0, 0, 0], [0, 0, 2]], cells }, [0.3, 0.5, 0.7]);
}

/**
 * A ground sheet with 60 floorless houses, each under a thin roof and with a decal, and a tree of 2,000 leaf cards.
 * @returns {Mesh}
 */
export function layers() {
  const top = [BOX_SIDES[5]];
  const houses = Array.from({ length: 60 }, (_, n) => {
    const [wide, high] = [0.4 + 0.6 * scattered(n, 0), 1 + 2 * scattered(n, 1)];
    const house = joined([
      box([-wide, -0.6, 0], [wide, 0.6, high], BOX_SIDES.toSpliced(4, 1)),
      box([-wide - 0.1, -0.7, high], [wide + 0.1, 0.7, high + 0.01]),
      box([-0.3, -0.603, 0.3], [0.3, 0, 0.9], [BOX_SIDES[2]]),
    ]);
    return placed(house, [0, 0, 6 * scattered(n, 2)], [16 * scattered(n, 3) - 8, 16 * scattered(n, 4) - 8, 0]);
  });
  const leaves = strewn(box([-0.2, -0.1, 0], [0.2, 0.1, 0], top), 2000, [0, 0, 7], 2);
  return joined([box([-10, -10, 0], [10, 10, 0], top), ...houses, box([-0.2, -0.2, 0], [0.2, 0.2, 7]), ...leaves]);
}
