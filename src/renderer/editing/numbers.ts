import { numberOperations } from '../../graph/arithmetic.ts';
import { own } from '../../graph/own.ts';

export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** It is in degrees. */
  readonly angle?: boolean;
  /** For a length, a size that matters on the model in view. */
  readonly typical?: number;
}

export function constrain(value: number, { min = -Infinity, max = Infinity, integer }: Range): number {
  return Math.min(Math.max(integer ? Math.round(value) : value, min), max);
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-zµ]+\d*(?=\s*\()|[a-zµ]+|\S/g;

const CONSTANTS = { pi: Math.PI, tau: 2 * Math.PI, e: Math.E };

/** Angles are in degrees, as they are in the Math node. */
const FUNCTIONS: Readonly<Record<string, (...values: number[]) => number>> = {
  sqrt: Math.sqrt,
  abs: Math.abs,
  round: Math.round,
  floor: Math.floor,
  ceil: Math.ceil,
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  min: Math.min,
  max: Math.max,
  pow: Math.pow,
  sin: numberOperations.sine,
  cos: numberOperations.cosine,
  tan: numberOperations.tangent,
};

/** A typed number, or arithmetic such as `128*2`, `sqrt(2)` or `1cm + 2mm`. Undefined if it is neither. */
export function parseNumber(text: string, units: Readonly<Record<string, number>> = {}): number | undefined {
  let plain = text
    .toLowerCase()
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '')
    .replaceAll('**', '^')
    .replaceAll('−', '-')
    .replaceAll('×', '*');
  // A comma groups digits or is a decimal point, unless there is a function that takes two numbers.
  if (!/min|max|pow/.test(plain)) {
    plain = plain
      .replace(/(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])/g, (grouped) => grouped.replaceAll(',', ''))
      .replaceAll(',', '.');
  }
  const tokens: string[] = plain.match(TOKEN) ?? [];
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());

  function atom(): number {
    const call = own(FUNCTIONS, tokens[0]);
    if (call) tokens.shift();
    if (!take('(')) {
      const token = tokens.shift() ?? '?';
      return call ? NaN : (own(CONSTANTS, token) ?? Number(token));
    }
    const values = [sum()];
    while (call && take(',')) values.push(sum());
    return take(')') ? (call?.(...values) ?? values[0]) : NaN;
  }

  /** With its unit, and any smaller parts that follow, as in `1m 20cm`. */
  function quantity(): number {
    const value = atom();
    const unit = own(units, tokens[0]);
    if (unit === undefined) return value;
    tokens.shift();
    return value * unit + (/^[\d.]/.test(tokens[0] ?? '') && own(units, tokens[1]) ? quantity() : 0);
  }

  function factor(): number {
    if (take('-')) return -factor();
    if (take('+')) return factor();
    const base = quantity();
    return take('^') ? base ** factor() : base;
  }

  function product(): number {
    let value = factor();
    while (tokens[0] === '*' || tokens[0] === '/') value = tokens.shift() === '*' ? value * factor() : value / factor();
    return value;
  }

  function sum(): number {
    let value = product();
    while (tokens[0] === '+' || tokens[0] === '-') value += tokens.shift() === '+' ? product() : -product();
    return value;
  }

  const value = sum();
  if (tokens.length > 0 || !Number.isFinite(value)) return undefined;
  // What is typed as it stands keeps every digit. Arithmetic loses the noise in its last ones.
  return Number(plain) === value ? value : Number(value.toPrecision(15));
}

const DEGREES_PER_PIXEL = 1;
const SNAP_DEGREES = 15;

/** What one pixel of dragging adds: a power of ten near a hundredth of the value, so that any scale of model works. */
export function stepOf(value: number, { min = -Infinity, max = Infinity, integer, typical = 0, angle }: Range): number {
  if (angle) return DEGREES_PER_PIXEL;
  // A place moves at one pace wherever it is, or each drag would be faster than the last.
  const size = (min < 0 && typical) || Math.abs(value) || typical || Math.min(max - min, 1);
  const step = 10 ** Math.round(Math.log10(size) - 2);
  return integer ? Math.max(step, 0.1) : step;
}

/** The value after a drag of so many pixels, rounded to the digits that the drag can reach, or snapped to round ones. */
export function dragged(start: number, pixels: number, range: Range, snap = false): number {
  const step = stepOf(start, range);
  const fine = Number.isInteger(pixels) ? step : step / 10;
  const grain = snap ? (range.angle ? SNAP_DEGREES : 10 * step) : fine;
  return constrain(Number((Math.round((start + pixels * step) / grain) * grain).toPrecision(12)), range);
}

export function formatNumber(value: number): string {
  if (Number.isInteger(value)) return Math.abs(value) < 1e4 ? String(value) : value.toLocaleString('en-US');
  return String(Number(Math.abs(value) < 1000 ? value.toPrecision(4) : value.toFixed(1)));
}

export function formatDuration(seconds: number): string {
  if (seconds < 0.001) return '<1 ms';
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}
