/** Numbers cells as they come. An entry is x, y, z and the number plus one, so that a look-up touches one cache line. */
export class CellTable {
  count = 0;
  private entries = new Int32Array(4 << 16);

  add(x: number, y: number, z: number): number {
    const at = this.find(x, y, z);
    if (this.entries[at + 3] > 0) return this.entries[at + 3] - 1;
    this.put(at, x, y, z, ++this.count);
    if (8 * this.count > this.entries.length) {
      const old = this.entries;
      this.entries = new Int32Array((old.length < 1 << 24 ? 4 : 2) * old.length);
      for (let from = 0; from < old.length; from += 4) {
        if (old[from + 3] > 0)
          this.put(
            this.find(old[from], old[from + 1], old[from + 2]),
            old[from],
            old[from + 1],
            old[from + 2],
            old[from + 3],
          );
      }
    }
    return this.count - 1;
  }

  /** −1 for a cell that was not added. */
  numberOf(x: number, y: number, z: number): number {
    return this.entries[this.find(x, y, z) + 3] - 1;
  }

  private find(x: number, y: number, z: number): number {
    const { entries } = this;
    const mask = entries.length - 4;
    const hash = Math.imul(Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca6b) ^ Math.imul(z, 0xc2b2ae35), 0x27d4eb2f);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    while (entries[at + 3] > 0 && (entries[at] !== x || entries[at + 1] !== y || entries[at + 2] !== z))
      at = (at + 4) & mask;
    return at;
  }

  private put(at: number, x: number, y: number, z: number, number: number): void {
    const { entries } = this;
    entries[at] = x;
    entries[at + 1] = y;
    entries[at + 2] = z;
    entries[at + 3] = number;
  }
}
