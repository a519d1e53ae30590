import { InputError } from '../../../core/errors.ts';
import { viewOf } from '../reader.ts';
import { truncated } from '../refusals.ts';
import { copyColumn, scalarReaders, sizeOf, type Scalar } from '../scalars.ts';

/** Reads little-endian values in order, and refuses to go past the end. */
export class Cursor {
  readonly bytes: Uint8Array;
  at: number;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.at = at;
  }

  /** Moves on by `length` bytes, and says where they begin. */
  skip(length: number): number {
    const start = this.at;
    if (!(start >= 0 && length >= 0)) throw this.fault('an offset or a size is damaged');
    if (start + length > this.bytes.length)
      throw truncated(this.bytes.length, `but has data up to byte ${start + length}`);
    this.at += length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  read(scalar: Scalar): number {
    return scalarReaders[scalar](this.view, this.skip(sizeOf(scalar)), true);
  }

  /** An identifier, which a float64 may not hold. */
  readBig(): bigint {
    return this.view.getBigInt64(this.skip(8), true);
  }

  readMany(scalar: Scalar, count: number): Float64Array {
    const stride = sizeOf(scalar);
    const start = this.skip(stride * count);
    const values = new Float64Array(count);
    copyColumn({ view: this.view, scalar, littleEndian: true, start, stride }, { values, width: 1, lane: 0 }, 0, count);
    return values;
  }

  fault(cause: string): InputError {
    return new InputError(`byte ${this.at}: ${cause}`);
  }
}
