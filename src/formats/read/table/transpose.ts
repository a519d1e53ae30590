import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { lineAt } from '../text.ts';
import { Rows } from './rows.ts';
import { sampleOf } from './sample.ts';

/** More rows than this cannot be x, y, z and what else is known of a point. */
const MOST_ROWS = 32;

/** The text of a table with its rows and columns swapped. */
export function transposed(bytes: Uint8Array): Uint8Array {
  const { separator } = sampleOf(bytes);
  const code = separator.charCodeAt(0);
  const rows = new Rows(bytes, separator);
  const cursors: number[] = [];
  while (!rows.done) {
    rows.next();
    if (!rows.isRemark && cursors.push(rows.start) > MOST_ROWS)
      throw new InputError(`it has more than ${MOST_ROWS} rows, so they cannot be x, y and z`);
  }
  const isBlank = (at: number): boolean => separator === ' ' && (bytes[at] === 32 || bytes[at] === 9);
  const hasEnded = (at: number): boolean => at >= bytes.length || bytes[at] === 10 || bytes[at] === 13;
  const text = new Uint8Array(bytes.length + MOST_ROWS);
  let length = 0;
  for (let column = 0; ; column++) {
    for (let row = 0; row < cursors.length; row++) while (isBlank(cursors[row])) cursors[row]++;
    if (cursors.every(hasEnded)) return text.subarray(0, length);
    const short = cursors.find(hasEnded);
    if (short !== undefined)
      throw new InputError(
        `line ${lineAt(bytes, short)}: the row ends after ${formatCount(column)} values, and others go on`,
      );
    for (let row = 0; row < cursors.length; row++) {
      let at = cursors[row];
      while (!hasEnded(at) && bytes[at] !== code && !isBlank(at)) text[length++] = bytes[at++];
      text[length++] = row + 1 < cursors.length ? code : 10;
      cursors[row] = hasEnded(at) ? at : at + 1;
    }
  }
}
