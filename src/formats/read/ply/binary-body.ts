import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { List } from '../list.ts';
import { viewOf } from '../reader.ts';
import { quoted, truncated } from '../refusals.ts';
import { copyColumn, scalarReaders, sizeOf } from '../scalars.ts';
import type { Body, Wanted } from './body.ts';
import type { Element } from './header.ts';

export class BinaryBody implements Body {
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private readonly items = new List(Float64Array);
  /** Where the row that is being read begins. */
  private at: number;

  constructor(bytes: Uint8Array, start: number, littleEndian: boolean) {
    this.view = viewOf(bytes);
    this.at = start;
    this.littleEndian = littleEndian;
  }

  checkRoom(element: Element): void {
    const end = this.at + element.count * shortestRow(element);
    if (end > this.view.byteLength) {
      const rows = `${formatCount(element.count)} rows of ${quoted(element.name)}`;
      throw truncated(this.view.byteLength, `but its ${rows} need at least ${formatCount(end)} bytes`);
    }
  }

  readRows(element: Element, wanted: Wanted, from: number, to: number): void {
    if (element.properties.some((property) => property.lengthScalar)) this.readUnevenRows(element, wanted, from, to);
    else this.readEvenRows(element, wanted, from, to);
  }

  private readEvenRows(element: Element, { lanes, afterRow }: Wanted, from: number, to: number): void {
    const { view, littleEndian } = this;
    const stride = shortestRow(element);
    let start = this.at - from * stride;
    for (const [i, { scalar }] of element.properties.entries()) {
      const target = lanes[i];
      if (target) copyColumn({ view, scalar, littleEndian, start, stride }, target, from, to);
      start += sizeOf(scalar);
    }
    for (let row = from; row < to; row++, this.at += stride) afterRow?.(row);
  }

  private readUnevenRows(element: Element, { lanes, lists, afterRow }: Wanted, from: number, to: number): void {
    const { view, littleEndian, items } = this;
    const end = view.byteLength;
    const steps = element.properties.map(({ scalar, lengthScalar }) => ({
      readFirst: scalarReaders[lengthScalar ?? scalar],
      firstSize: sizeOf(lengthScalar ?? scalar),
      readItem: scalarReaders[scalar],
      itemSize: lengthScalar ? sizeOf(scalar) : 0,
    }));
    const cutOff = (row: number): InputError =>
      truncated(end, `after ${formatCount(row)} of ${formatCount(element.count)} rows of ${quoted(element.name)}`);
    for (let row = from; row < to; row++) {
      let at = this.at;
      for (let i = 0; i < steps.length; i++) {
        const { readFirst, firstSize, readItem, itemSize } = steps[i];
        if (at + firstSize > end) throw cutOff(row);
        const value = readFirst(view, at, littleEndian);
        at += firstSize;
        const target = lanes[i];
        if (target) target.values[row * target.width + target.lane] = value;
        if (itemSize === 0) continue;
        if (value >>> 0 !== value) throw this.fault(`${value} is not the length of a list`);
        if (at + value * itemSize > end) throw cutOff(row);
        const take = lists[i];
        if (take) {
          const values = items.reserve(value);
          for (let item = 0; item < value; item++) values[item] = readItem(view, at + item * itemSize, littleEndian);
          take(values, value);
        }
        at += value * itemSize;
      }
      afterRow?.(row);
      this.at = at;
    }
  }

  fault(cause: string): InputError {
    return new InputError(`byte ${this.at}: ${cause}`);
  }
}

function shortestRow({ properties }: Element): number {
  return properties.reduce((sum, { scalar, lengthScalar }) => sum + sizeOf(lengthScalar ?? scalar), 0);
}
