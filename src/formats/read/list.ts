type Values = Float64Array | Float32Array | Uint32Array;

/** A typed array that grows. Hot loops call `reserve`, write into `values` and move `length` themselves. */
export class List<T extends Values> {
  values: T;
  length = 0;
  private readonly Type: new (length: number) => T;

  constructor(Type: new (length: number) => T, capacity = 48) {
    this.Type = Type;
    this.values = new Type(capacity);
  }

  /** Makes room for `more` values, and gives the array to write them to. */
  reserve(more: number): T {
    if (this.length + more > this.values.length) {
      const grown = new this.Type(Math.max(this.length + more, 2 * this.values.length));
      grown.set(this.values.subarray(0, this.length));
      this.values = grown;
    }
    return this.values;
  }

  /** Takes these values as its own, without a copy. */
  adopt(values: T): void {
    this.values = values;
    this.length = values.length;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** The values, in a buffer of exactly their size. */
  finish(): T {
    if (this.length < this.values.length) this.values = this.values.slice(0, this.length) as T;
    return this.values;
  }
}
