/** The powers of ten that a float64 holds exactly. */
export const POWERS_OF_TEN = new Float64Array([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product` = a · b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * (head · 10^tailDigits + tail) / 10^decimals, worked in twice the precision and rounded once, so that the 17 digits
 * of a printed float64 give that float64 back.
 */
export function longDecimal(head: number, tail: number, tailDigits: number, decimals: number): number {
  const shift = POWERS_OF_TEN[tailDigits];
  const divisor = POWERS_OF_TEN[decimals];
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = (high + low) / divisor;
  const back = quotient * divisor;
  return quotient + (high - back - productError(quotient, divisor, back) + low) / divisor;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;

/** A number in the rarer spellings: a typeset minus, Fortran's exponent, C's suffix, NaN. Undefined for other text. */
export function parseDecimal(text: string): number | undefined {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)d(?=[+-]?\d)/, 'e')
    .replace(/(?<=[\d.])[f,;]$/, '')
    .replace(/,(?=\d)/, '.');
  if (DECIMAL.test(plain)) return Number(plain);
  if (/^[+-]?(nan(\(\w*\))?|1\.#(qnan|snan|ind)\d*)$/.test(plain)) return NaN;
  if (/^[+-]?(inf|infinity|1\.#inf\d*)$/.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}
