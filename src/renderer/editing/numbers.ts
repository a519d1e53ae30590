export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** For a length, a size that matters on the model in view. */
  readonly typical?: number;
}

export function constrain(value: number, { min = -Infinity, max = Infinity, integer }: Range): number {
  return Math.min(Math.max(integer ? Math.round(value) : value, min), max);
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|pi|\S/g;

/** A typed number, or arithmetic such as `128*2` or `1/3`. Undefined if it is neither. */
export function parseNumber(text: string): number | undefined {
  const plain = text
    .toLowerCase()
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '')
    .replace(/(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])/g, (grouped) => grouped.replaceAll(',', ''))
    .replaceAll(',', '.')
    .replaceAll('**', '^')
    .replaceAll('−', '-');
  const tokens: string[] = plain.match(TOKEN) ?? [];
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());

  function factor(): number {
    if (take('-')) return -factor();
    if (take('+')) return factor();
    let base: number;
    if (take('(')) {
      base = sum();
      if (!take(')')) return NaN;
    } else base = take('pi') ? Math.PI : Number(tokens.shift());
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
  return tokens.length === 0 && Number.isFinite(value) ? value : undefined;
}

/** What one pixel of dragging adds: a power of ten near a hundredth of the value, so that any scale of model works. */
export function stepOf(value: number, { min = -Infinity, max = Infinity, integer, typical = 0 }: Range): number {
  // A value that may change its sign must not slow down near zero.
  const size = Math.max(Math.abs(value), min < 0 ? typical : 0) || typical || Math.min(max - min, 1);
  const step = 10 ** Math.round(Math.log10(size) - 2);
  return integer ? Math.max(step, 0.1) : step;
}

/** The value after a drag of so many pixels, rounded to the digits that the drag can reach. */
export function dragged(start: number, pixels: number, range: Range): number {
  const step = stepOf(start, range);
  const grain = Number.isInteger(pixels) ? step : step / 10;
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
