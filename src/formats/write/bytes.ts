/** About how much goes into one chunk of a file. */
export const CHUNK_BYTES = 1 << 20;

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Text of `count` lines, in chunks. */
export function* textLines(count: number, line: (index: number) => string): Generator<Uint8Array> {
  let text = '';
  for (let index = 0; index < count; index++) {
    text += `${line(index)}\n`;
    if (text.length < CHUNK_BYTES && index < count - 1) continue;
    yield utf8(text);
    text = '';
  }
}

/** `count` records of one size, in chunks. */
export function* records(
  count: number,
  size: number,
  fill: (view: DataView, at: number, index: number) => void,
): Generator<Uint8Array> {
  const perChunk = Math.ceil(CHUNK_BYTES / size);
  for (let first = 0; first < count; first += perChunk) {
    const view = new DataView(new ArrayBuffer(Math.min(perChunk, count - first) * size));
    for (let at = 0, index = first; at < view.byteLength; at += size) fill(view, at, index++);
    yield bytesOf(view);
  }
}

/** A growing run of little-endian fields. */
export class ByteWriter {
  length = 0;
  private view = new DataView(new ArrayBuffer(256));

  u8(...values: number[]): this {
    return this.each(values, 1, (at, value) => this.view.setUint8(at, value));
  }

  /** Signed or unsigned. */
  i32(...values: number[]): this {
    return this.each(values, 4, (at, value) => this.view.setInt32(at, value, true));
  }

  i64(...values: number[]): this {
    return this.each(values, 8, (at, value) => this.view.setBigInt64(at, BigInt(value), true));
  }

  f32(...values: number[]): this {
    return this.each(values, 4, (at, value) => this.view.setFloat32(at, value, true));
  }

  f64(...values: number[]): this {
    return this.each(values, 8, (at, value) => this.view.setFloat64(at, value, true));
  }

  raw(data: ArrayBufferView): this {
    const at = this.claim(data.byteLength);
    new Uint8Array(this.view.buffer).set(bytesOf(data), at);
    return this;
  }

  text(text: string): this {
    return this.raw(utf8(text));
  }

  /** Its length in four bytes, then the data. */
  sized(data: string | ArrayBufferView): this {
    const bytes = typeof data === 'string' ? utf8(data) : data;
    return this.i32(bytes.byteLength).raw(bytes);
  }

  bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.length);
  }

  private each(values: number[], size: number, put: (at: number, value: number) => void): this {
    for (const value of values) put(this.claim(size), value);
    return this;
  }

  private claim(size: number): number {
    const at = this.length;
    if (at + size > this.view.byteLength) {
      const larger = new Uint8Array(2 * (at + size));
      larger.set(this.bytes());
      this.view = new DataView(larger.buffer);
    }
    this.length += size;
    return at;
  }
}
