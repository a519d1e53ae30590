import { createGeometry } from '../../src/geometry/geometry.ts';

/** A seeded generator of numbers in [0, 1). */
export function seeded(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function mesh(points, faces) {
  const triangles = faces.flatMap((face) => face.slice(2).flatMap((corner, i) => [face[0], face[i + 1], corner]));
  return createGeometry({ positions: Float64Array.from(points.flat()), triangles: Uint32Array.from(triangles) });
}

/** Its last two triangles are the face at high z. */
export function box(low = [-1, -1, -1], high = [1, 1, 1]) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [4, 2, 1].map((bit, axis) => (n & bit ? high : low)[axis]));
  const faces = ['0132', '4675', '0451', '2376', '0264', '1573'].map((face) => face.split('').map(Number));
  return mesh(corners, faces);
}

export function sphere(radius = 1, centre = [0, 0, 0], rings = 16) {
  const around = 2 * rings;
  const points = [[0, 0, 1]];
  for (let ring = 1; ring < rings; ring++) {
    for (let step = 0; step < around; step++) {
      const [down, turn] = [(Math.PI * ring) / rings, (Math.PI * step) / rings];
      points.push([Math.sin(down) * Math.cos(turn), Math.sin(down) * Math.sin(turn), Math.cos(down)]);
    }
  }
  points.push([0, 0, -1]);
  const at = (ring, step) => (ring === 0 ? 0 : Math.min(1 + (ring - 1) * around + (step % around), points.length - 1));
  const faces = [];
  for (let ring = 0; ring < rings; ring++) {
    for (let step = 0; step < around; step++) {
      faces.push([...new Set([at(ring, step), at(ring + 1, step), at(ring + 1, step + 1), at(ring, step + 1)])]);
    }
  }
  return mesh(
    points.map((point) => point.map((value, axis) => centre[axis] + radius * value)),
    faces,
  );
}

export function join(...meshes) {
  let start = 0;
  const triangles = meshes.flatMap(({ positions, triangles: own }) => {
    const shifted = Array.from(own, (index) => index + start);
    start += positions.length / 3;
    return shifted;
  });
  const positions = Float64Array.from(meshes.flatMap((one) => Array.from(one.positions)));
  return createGeometry({ positions, triangles: Uint32Array.from(triangles) });
}

export function reversed(geometry) {
  return { ...geometry, triangles: geometry.triangles.toReversed() };
}

/** Keeps the triangles for which `keep(centre, index)` holds. */
export function keepFaces(geometry, keep) {
  const { positions, triangles } = geometry;
  const centre = (face) =>
    [0, 1, 2].map((axis) => [0, 1, 2].reduce((sum, k) => sum + positions[3 * triangles[3 * face + k] + axis], 0) / 3);
  return { ...geometry, triangles: triangles.filter((_, i) => keep(centre(Math.floor(i / 3)), Math.floor(i / 3))) };
}
