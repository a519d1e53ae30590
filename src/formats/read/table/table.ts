import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { attribute } from '../../../geometry/attributes.ts';
import { createGeometry } from '../../../geometry/geometry.ts';
import { isCloudCoordinate } from '../cloud/blanks.ts';
import { colourAttribute } from '../cloud/colours.ts';
import { positionNames } from '../columns.ts';
import { List } from '../list.ts';
import { withNormals } from '../normals.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, coordinateFault, NothingInFile, quoted } from '../refusals.ts';
import { lineAt, narrowText } from '../text.ts';
import { BY_ROWS } from './assignment.ts';
import { Cells } from './cells.ts';
import { findLayout } from './layout.ts';
import { Rows } from './rows.ts';
import { transposed } from './transpose.ts';

const ROWS_PER_SLICE = 1 << 15;
/** A spreadsheet may end with rows that sum it up. They are looked for in this many bytes at the end. */
const FOOT_BYTES = 2048;
const SUMMARY = /^((grand|sub) ?)?(totals?|sum|summe|mean|average):?$/i;

/** A point a row: CSV, XYZ and the like. */
export function readTable(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  return readRows(narrowText(bytes), context, false);
}

/** A table in which each scan comes after a row with its number of points. */
export function readPts(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  return readRows(narrowText(bytes), context, true);
}

async function readRows(given: Uint8Array, context: ReadContext, hasCounts: boolean): Promise<Model> {
  const { task, positionsOnly } = context;
  const columns = context.columns?.trim() ?? '';
  const text = columns === BY_ROWS ? transposed(given) : given;
  const layout = findLayout(text, columns === BY_ROWS ? '' : columns, task);
  const colour = context.colour ? layout.colour : undefined;
  const { separator, position, fewestCells, mostCells } = layout;
  const normal = positionsOnly ? undefined : layout.normal;
  const weights = (positionsOnly ? [] : layout.attributes).map(([name, column]) => ({
    name,
    column,
    values: new List(Float32Array),
  }));
  const rows = new Rows(text, separator, hasCounts ? 0 : layout.start);
  const cells = new Cells(rows);
  const positions = new List(Float64Array);
  const normals = new List(Float32Array);
  const fault = (cause: string): InputError => new InputError(`line ${lineAt(text, rows.start)}: ${cause}`);
  const colours = new List(Float32Array);
  let promised = hasCounts ? 0 : layout.promised;
  /** Where the first row of empty cells between two points lies. */
  let [gap, emptyRow] = [-1, -1];

  function numberAt(column: number, name: string): number {
    const value = cells.number(column);
    if (value !== undefined) return value;
    const cell = rows.text(column);
    if (cell) throw fault(`${name} is ${quoted(cell)}, not a number`);
    throw fault(rows.at > text.length ? `the file is truncated: ${name} is missing` : `${name} is missing`);
  }

  function readPoint(): void {
    if (gap < 0) gap = emptyRow;
    // pandas leaves the cell of a NaN empty, and R writes NA.
    const isBlank = cells.isBlank(position[0]) && position.every((column) => cells.isBlank(column)) && rows.cells > 2;
    for (let axis = 0; axis < 3; axis++) {
      const value = isBlank ? NaN : numberAt(position[axis], positionNames[axis]);
      if (!isCloudCoordinate(value)) throw fault(coordinateFault(value));
      positions.push(value);
      if (normal) normals.push(cells.number(normal[axis]) ?? 0);
      if (colour) colours.push(cells.number(colour[axis]) ?? 0);
    }
    if (isBlank) return weights.forEach(({ values }) => values.push(0));
    if (rows.count < fewestCells || rows.count > mostCells) {
      const hint = separator === ',' ? ': decimal commas need ";" between the values' : '';
      throw fault(`the row has ${rows.count} values, and the table ${fewestCells || mostCells} columns${hint}`);
    }
    for (const { name, column, values } of weights) {
      const value = numberAt(column, name);
      if (!Number.isFinite(Math.fround(value))) throw fault(`the ${name} is ${value}, not a finite float32`);
      values.push(value);
    }
  }

  function readSlice(): void {
    for (let row = 0; row < ROWS_PER_SLICE && !rows.done; row++) {
      rows.next();
      if (rows.count === 0 && rows.cells > 2 && separator !== ' ' && positions.length > 0) emptyRow = rows.start;
      if (rows.isRemark) continue;
      if (hasCounts && rows.count === 1 && /^\d+$/.test(rows.text(0))) promised += Number(rows.text(0));
      else if (rows.start > text.length - FOOT_BYTES && positions.length > 0 && SUMMARY.test(rows.text(0)))
        task.warn(`Line ${lineAt(text, rows.start)} begins with ${quoted(rows.text(0))}, so it is taken for no point`);
      else if (rows.start >= layout.start) readPoint();
    }
  }

  while (!rows.done) {
    readSlice();
    checkLimit(positions.length / 3, 'points');
    task.progress(Math.min(rows.at / text.length, 1));
    await task.pause();
  }
  const count = positions.length / 3;
  if (count === 0) throw new NothingInFile('it holds no points: there are no rows under the header');
  if (count < promised)
    throw fault(`the file is truncated: it ends after ${formatCount(count)} of ${formatCount(promised)} points`);
  cells.checkDecimalMarks(separator, task);
  const attributes = weights.map(({ name, values }) => attribute('point', name, values.finish()));
  if (colour) attributes.push(colourAttribute(colours.finish()));
  if (positionsOnly && gap >= 0)
    task.warn(
      `Line ${lineAt(text, gap)} has only empty cells and gets no result, so the results after it move up a row. A row of NaN keeps its place`,
    );
  const cloud = createGeometry({ positions: positions.finish(), attributes });
  return { geometry: withNormals(cloud, normal && normals.finish(), task), up: 'z' };
}
