import { withAttributes } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { List } from '../list.ts';
import type { Scanner } from '../scanner.ts';
import { fullOf, srgbColours } from './look.ts';

/** The colours that end the lines of an OFF file's vertices and faces. NaN stands for a line without. */
export class OffColours {
  private readonly lists = { point: new List(Float32Array), face: new List(Float32Array) };
  private readonly row = new Float64Array(3);

  /** Takes the colour that comes next, for all points or triangles up to `count`. */
  read(scanner: Scanner, domain: 'point' | 'face', count: number): void {
    const list = this.lists[domain];
    if (scanner.numbers(this.row, 0, 3) < 3) this.row.fill(NaN);
    while (list.length < 3 * count) list.push(this.row[list.length % 3]);
  }

  paint(bare: Geometry): Geometry {
    for (const domain of ['face', 'point'] as const) {
      const values = this.lists[domain].finish();
      if (values.every(Number.isNaN)) continue;
      const full = fullOf(values);
      const filled = values.map((value) => (Number.isNaN(value) ? full : value));
      return withAttributes(bare, srgbColours(domain, filled, 3, full));
    }
    return bare;
  }
}
