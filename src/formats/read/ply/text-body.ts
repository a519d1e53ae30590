import type { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { List } from '../list.ts';
import { quoted } from '../refusals.ts';
import type { Scanner } from '../scanner.ts';
import type { Body, Wanted } from './body.ts';
import type { Element } from './header.ts';

export class TextBody implements Body {
  private readonly scanner: Scanner;
  private readonly items = new List(Float64Array);

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  checkRoom({ name, count, properties }: Element): void {
    if (2 * count * properties.length > this.scanner.bytes.length - this.scanner.at + 1) {
      throw this.fault(`the file is truncated: it is too short for ${formatCount(count)} rows of ${quoted(name)}`);
    }
  }

  readRows({ name, count, properties }: Element, { lanes, lists, afterRow }: Wanted, from: number, to: number): void {
    const { scanner, items } = this;
    for (let row = from; row < to; row++) {
      if (!scanner.findContent()) {
        throw this.fault(
          `the file is truncated: it ends after ${formatCount(row)} of ${formatCount(count)} rows of ${quoted(name)}`,
        );
      }
      let taken = 0;
      for (let i = 0; i < properties.length; i++) {
        if (scanner.numbers(items.values, 0, 1) < 1) {
          // Some writers leave out an empty list at the end of a row.
          if (i === properties.length - 1 && properties[i].lengthScalar && !lists[i]) break;
          throw scanner.missingNumber(taken, taken + properties.length - i);
        }
        taken++;
        const value = items.values[0];
        const target = lanes[i];
        if (target) target.values[row * target.width + target.lane] = value;
        if (!properties[i].lengthScalar) continue;
        if (value >>> 0 !== value) throw this.fault(`${value} is not the length of a list`);
        const room = Math.min(value, Math.max(scanner.bytes.length - scanner.at, 0) >> 1);
        // Some writers put the length on a line of its own.
        let found = scanner.numbers(items.reserve(room), 0, room);
        if (found === 0 && value > 0 && scanner.findContent()) found = scanner.numbers(items.values, 0, room);
        if (found < value) throw scanner.missingNumber(taken + found, taken + value);
        taken += value;
        lists[i]?.(items.values, value);
      }
      afterRow?.(row);
      scanner.nextLine();
    }
  }

  fault(cause: string): InputError {
    return this.scanner.fault(cause);
  }
}
