import type { ReactElement } from 'react';
import type { Column } from '../../engine/preview/protocol.ts';
import { srgbOf } from '../../geometry/material.ts';

/** Float32 holds about seven digits. Coordinates get those that a survey needs for its millimetres. */
export function formatCell(value: number, precise: boolean): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value).replace('-', '−');
  const digits = precise ? Math.max(6, Math.min(Math.ceil(Math.log10(Math.abs(value))) + 3, 15)) : 6;
  const size = Math.abs(value);
  const short = Number(value.toPrecision(digits));
  return (size < 1e-4 || size >= 1e12 ? Number(value.toPrecision(4)).toExponential() : String(short)).replaceAll(
    '-',
    '−',
  );
}

export function headingsOf({ name, components, swatch }: Column): string[] {
  const headings = components.length > 0 ? components.map((component) => `${name} ${component}`) : [name];
  return swatch ? [name, ...headings] : headings;
}

/** `row` counts within the column's values. */
export function cellsOf({ name, components, values, names, swatch }: Column, row: number): ReactElement[] {
  const width = components.length || 1;
  const own = Array.from(values.subarray(row * width, (row + 1) * width));
  const cells = own.map((value, at) => {
    const text = names?.[value] || formatCell(value, values.BYTES_PER_ELEMENT === 8);
    return (
      <span key={`${name} ${at}`} role="cell" title={names ? text : String(value)}>
        {text}
      </span>
    );
  });
  if (!swatch) return cells;
  const background = `rgb(${own
    .slice(0, 3)
    .map((linear) => Math.round(255 * srgbOf(linear)))
    .join(' ')})`;
  return [
    <span key={name} role="cell">
      <i style={{ background }} />
    </span>,
    ...cells,
  ];
}
