import type { Attributes } from './geometry.ts';

type Numbers = Float64Array | Float32Array | Uint32Array | Int32Array | Uint8Array | Int8Array;

/** The rows of `values`, `width` numbers each, that `rows` lists. */
export function gather<Values extends Numbers>(values: Values, rows: ArrayLike<number>, width: number): Values {
  const picked = new (values.constructor as new (length: number) => Values)(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let k = 0; k < width; k++) picked[row * width + k] = values[rows[row] * width + k];
  }
  return picked;
}

export function gatherAttributes(attributes: Attributes | undefined, rows: ArrayLike<number>): Attributes | undefined {
  return (
    attributes &&
    Object.fromEntries(Object.entries(attributes).map(([name, values]) => [name, gather(values, rows, 1)]))
  );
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
