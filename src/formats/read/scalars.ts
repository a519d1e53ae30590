/** A binary number, spelled as NumPy does: signed, unsigned or float, and its bytes. */
export type Scalar = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f2' | 'f4' | 'f8';

export type ReadScalar = (view: DataView, at: number, littleEndian: boolean) => number;

export const scalarReaders: Readonly<Record<Scalar, ReadScalar>> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export function isScalar(name: string): name is Scalar {
  return Object.hasOwn(scalarReaders, name);
}

export function sizeOf(scalar: Scalar): number {
  return Number(scalar[1]);
}

function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** Evenly spaced numbers in a file. */
export interface Column {
  readonly view: DataView;
  readonly scalar: Scalar;
  readonly littleEndian: boolean;
  readonly start: number;
  /** Bytes from one to the next. */
  readonly stride: number;
}

/** Where a column goes: row r lands at `values[r · width + lane]`. */
export interface Lane {
  readonly values: Float64Array | Float32Array;
  readonly width: number;
  readonly lane: number;
}

export function copyColumn(column: Column, { values, width, lane }: Lane, from: number, to: number): void {
  const { view, scalar, littleEndian, start, stride } = column;
  // Floats get loops of their own: through `read`, each value would be boxed.
  if (scalar === 'f4') {
    for (let row = from; row < to; row++)
      values[row * width + lane] = view.getFloat32(start + row * stride, littleEndian);
  } else if (scalar === 'f8') {
    for (let row = from; row < to; row++)
      values[row * width + lane] = view.getFloat64(start + row * stride, littleEndian);
  } else {
    const read = scalarReaders[scalar];
    for (let row = from; row < to; row++) values[row * width + lane] = read(view, start + row * stride, littleEndian);
  }
}
