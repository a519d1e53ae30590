import { normalsOf } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { textLines, utf8 } from '../bytes.ts';
import { float32Text } from '../decimal.ts';
import { columnsOf } from './columns.ts';

/** Text as one cell, which no spreadsheet takes for a formula, whichever separator it splits at. */
export function csvText(text: string): string {
  const inert = text.replaceAll(/(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "'");
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A row for each point: its position, then its attributes. */
export function* csvChunks(geometry: Geometry, withNormals = false): Generator<Uint8Array> {
  const { positions } = geometry;
  const columns = columnsOf(geometry, 'point', withNormals ? [] : [normalsOf(geometry)]);
  yield utf8(`${['x', 'y', 'z', ...columns.map(({ name }) => name)].map(csvText).join(',')}\n`);
  const coordinate = (value: number): string => (Math.fround(value) === value ? float32Text(value) : String(value));
  yield* textLines(positions.length / 3, (point) => {
    let line = `${coordinate(positions[3 * point])},${coordinate(positions[3 * point + 1])},${coordinate(positions[3 * point + 2])}`;
    for (const column of columns) line += `,${float32Text(column.at(point))}`;
    return line;
  });
}
