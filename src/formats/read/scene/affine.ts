/** Four columns of three: where x, y and z go, then the translation. */
export type Affine = readonly number[];

type Numbers = ArrayLike<number>;

export const identity: Affine = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** The last is applied to a point first. */
export function product(...factors: readonly Affine[]): Affine {
  return factors.reduce((a, b) => {
    if (a === identity || b === identity) return a === identity ? b : a;
    return identity.map((_, i) => {
      const row = i % 3;
      const column = i - row;
      return (
        a[row] * b[column] + a[3 + row] * b[column + 1] + a[6 + row] * b[column + 2] + (column === 9 ? a[9 + row] : 0)
      );
    });
  }, identity);
}

export function translation(by: Numbers): Affine {
  return [1, 0, 0, 0, 1, 0, 0, 0, 1, by[0], by[1], by[2]];
}

export function scaling(by: Numbers): Affine {
  return [by[0], 0, 0, 0, by[1], 0, 0, 0, by[2], 0, 0, 0];
}

/** From x, y, z, w, which need not be of unit length. */
export function quaternionRotation(quaternion: Numbers): Affine {
  const [x, y, z, w] = Array.from(quaternion);
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const first = [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)];
  const second = [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)];
  const third = [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)];
  return [...first, ...second, ...third, 0, 0, 0];
}

/** Quarter turns are exact, so that faces stay on the lattice. */
export function axisRotation(axis: number, degrees: number): Affine {
  if (degrees === 0) return identity;
  const snap = degrees % 90 === 0 ? Math.round : Number;
  const cos = snap(Math.cos((degrees * Math.PI) / 180));
  const sin = snap(Math.sin((degrees * Math.PI) / 180));
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const matrix = [...identity];
  matrix[4 * u] = matrix[4 * v] = cos;
  matrix[3 * u + v] = sin;
  matrix[3 * v + u] = -sin;
  return matrix;
}

/** `degrees` is about x, y and z; `order`, such as `XYZ`, says which comes first. */
export function eulerRotation(degrees: Numbers, order: string): Affine {
  const axes = Array.from(order, (letter) => 'XYZ'.indexOf(letter));
  return product(...axes.reverse().map((axis) => axisRotation(axis, degrees[axis])));
}

/** From 16 numbers with the translation at 12, as glTF, FBX and USD all store them. */
export function fromMatrix(values: Numbers, start = 0): Affine {
  return identity.map((_, i) => values[start + i + Math.floor(i / 3)]);
}

/** What turns normals: the inverse's transpose, times the determinant. */
export function cofactors(m: Affine): Affine {
  return identity.map((_, i) => {
    if (i >= 9) return 0;
    const [a, b] = [3 * ((Math.floor(i / 3) + 1) % 3), 3 * ((Math.floor(i / 3) + 2) % 3)];
    const [u, v] = [(i + 1) % 3, (i + 2) % 3];
    return m[a + u] * m[b + v] - m[a + v] * m[b + u];
  });
}

export function determinant(m: Affine): number {
  return m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

export function inverse(m: Affine): Affine {
  const turned = cofactors(m);
  const size = determinant(m);
  const linear = identity.map((_, i) => (i >= 9 ? 0 : turned[3 * (i % 3) + Math.floor(i / 3)] / size));
  return product(linear, translation([-m[9], -m[10], -m[11]]));
}

/** Gives the root of the sum of the results' squares, which bounds them all, so that checking them takes no second pass. */
export function transformInto(m: Affine, from: Numbers, to: Float64Array | Float32Array, start: number): number {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz, dx, dy, dz] = m;
  let sum = 0;
  for (let i = 0, at = start; i < from.length; i += 3) {
    const x = from[i];
    const y = from[i + 1];
    const z = from[i + 2];
    const u = (to[at++] = xx * x + yx * y + zx * z + dx);
    const v = (to[at++] = xy * x + yy * y + zy * z + dy);
    const w = (to[at++] = xz * x + yz * y + zz * z + dz);
    sum += u * u + v * v + w * w;
  }
  return Math.sqrt(sum);
}
