/** Numbers triples of integers in the order that they are first added. */
export class LatticeSet {
  size = 0;
  private coordinates = new Int32Array(3 * 512);
  /** Open addressing, at most half full: a member's number plus one. */
  private table = new Int32Array(1024);

  /** x, y and z of each member. */
  get members(): Int32Array {
    return this.coordinates.subarray(0, 3 * this.size);
  }

  add(x: number, y: number, z: number): number {
    const place = this.placeOf(x, y, z);
    if (this.table[place] > 0) return this.table[place] - 1;
    this.coordinates[3 * this.size] = x;
    this.coordinates[3 * this.size + 1] = y;
    this.coordinates[3 * this.size + 2] = z;
    this.table[place] = ++this.size;
    if (3 * this.size === this.coordinates.length) this.grow();
    return this.size - 1;
  }

  private placeOf(x: number, y: number, z: number): number {
    const { table, coordinates } = this;
    const mixed = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
    for (let place = mixed >>> (Math.clz32(table.length) + 1); ; place = (place + 1) & (table.length - 1)) {
      const at = 3 * (table[place] - 1);
      if (at < 0 || (coordinates[at] === x && coordinates[at + 1] === y && coordinates[at + 2] === z)) return place;
    }
  }

  private grow(): void {
    const old = this.coordinates;
    this.coordinates = new Int32Array(4 * old.length);
    this.coordinates.set(old);
    this.table = new Int32Array(4 * this.table.length);
    for (let at = 0; at < old.length; at += 3) this.table[this.placeOf(old[at], old[at + 1], old[at + 2])] = at / 3 + 1;
  }
}
