import type { Errors } from './trial.ts';

/** What one experiment adds to the page: Markdown, and pictures by file name. */
export interface Section {
  readonly text: string;
  readonly pictures?: Readonly<Record<string, string | Uint8Array>>;
}

/** The first `labels` columns hold words, and the rest numbers. */
export function table(header: readonly string[], rows: readonly (readonly string[])[], labels = 1): string {
  const rule = header.map((_, column) => (column < labels ? '---' : '--:'));
  return [header, rule, ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

export const ERROR_COLUMNS = ['Mean error', 'Median', 'Worst'];

export function errorCells({ mean, median, worst }: Errors): string[] {
  return [mean, median, worst].map((error) => error.toExponential(1));
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function superscript(value: number): string {
  return String(value).replaceAll(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹⁻'['0123456789-'.indexOf(sign)]);
}

export function powerOfTwo(count: number): string {
  return `2${superscript(Math.log2(count))}`;
}

/** Replaces what stands between `<!-- name -->` and `<!-- end -->`. */
export function fillIn(page: string, name: string, text: string): string {
  const block = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- end -->)`);
  if (!block.test(page)) throw new Error(`the page has no block named ${name}`);
  return page.replace(block, (_, opening: string, closing: string) => `${opening}${text}\n${closing}`);
}
