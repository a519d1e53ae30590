type Numbers = Float64Array | Float32Array | Uint32Array | Int32Array | Uint8Array | Int8Array;

/** The rows of `values`, `width` numbers each, that `rows` lists. */
export function gather<Values extends Numbers>(values: Values, rows: ArrayLike<number>, width: number): Values {
  const picked = new (values.constructor as new (length: number) => Values)(rows.length * width);
  copyRows(wordsOf(values), rows, width * Math.ceil(values.BYTES_PER_ELEMENT / 4), wordsOf(picked));
  return picked;
}

/** A loop that has met many kinds of array runs several times slower, so it gets only these two. */
function wordsOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Numbers): Int32Array | Uint8Array {
  return BYTES_PER_ELEMENT === 1
    ? new Uint8Array(buffer, byteOffset, byteLength)
    : new Int32Array(buffer, byteOffset, byteLength / 4);
}

function copyRows(
  from: Int32Array | Uint8Array,
  rows: ArrayLike<number>,
  width: number,
  to: Int32Array | Uint8Array,
): void {
  for (let row = 0; row < rows.length; row++) {
    for (let k = 0; k < width; k++) to[row * width + k] = from[rows[row] * width + k];
  }
}

/** The indices below `count` for which `keep` holds. */
export function indicesWhere(count: number, keep: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let kept = 0;
  for (let index = 0; index < count; index++) if (keep(index)) indices[kept++] = index;
  return kept === count ? indices : indices.slice(0, kept);
}

/** 0, 1, 2 and so on. */
export function countUp(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let number = 0; number < count; number++) numbers[number] = number;
  return numbers;
}

export function concatenate<Values extends Numbers>(
  Type: new (length: number) => Values,
  arrays: readonly ArrayLike<number>[],
): Values {
  const joined = new Type(arrays.reduce((total, array) => total + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}
