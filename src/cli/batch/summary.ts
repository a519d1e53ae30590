import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { extensionAmong } from '../../formats/write/extension.ts';
import { csvText } from '../../formats/write/mesh/csv.ts';
import { nodeFiles } from '../../node/node-files.ts';
import { placeOf } from './items.ts';
import { removeLeftovers } from './leftovers.ts';
import { makeFolderFor, writeWhole } from './write-whole.ts';

export interface Result {
  readonly input: string;
  readonly frame?: number;
  readonly status: 'baked' | 'skipped' | 'failed';
  readonly outputs: readonly string[];
  readonly seconds: number;
  readonly warnings: readonly string[];
  readonly notes?: readonly string[];
  readonly size?: readonly number[];
  readonly voxelSize?: number;
  readonly device?: string;
  readonly error?: string;
  /** What `bake` would have exited with. */
  readonly code?: 1 | 2;
}

export interface BatchSummary extends Readonly<Record<Result['status'], number>> {
  readonly seconds: number;
  readonly files: readonly Result[];
}

const SHOWN_FAILURES = 10;

export function nameOf({ input, frame }: Result): string {
  return frame === undefined ? input : `${input}, frame ${frame}`;
}

export function summaryOf(files: readonly Result[], seconds: number): BatchSummary {
  const count = (status: Result['status']): number => files.filter((file) => file.status === status).length;
  return {
    baked: count('baked'),
    skipped: count('skipped'),
    failed: count('failed'),
    seconds: Number(seconds.toFixed(3)),
    files,
  };
}

/** 2 when the user can mend every failure, and 1 otherwise. */
export function exitCodeOf({ files, failed }: BatchSummary): number {
  return files.some(({ code }) => code === 1) ? 1 : failed > 0 ? 2 : 0;
}

export function closingLines({ baked, skipped, failed, seconds, files }: BatchSummary): string[] {
  const counts = `${formatCount(baked)} baked, ${formatCount(skipped)} up to date, ${formatCount(failed)} failed`;
  const names = files.filter(({ status }) => status === 'failed').map((file) => `  ${nameOf(file)}`);
  const more =
    failed > SHOWN_FAILURES ? [`  and ${formatCount(failed - SHOWN_FAILURES)} more; --report lists all`] : [];
  return [`${counts} in ${seconds.toFixed(2)} s${failed > 0 ? ':' : ''}`, ...names.slice(0, SHOWN_FAILURES), ...more];
}

/** Refuses before the work what would be refused after it. `others` are the files that the batch reads and writes. */
export async function checkReport(path: string, others: readonly string[]): Promise<void> {
  extensionAmong(path, ['json', 'csv'], 'a report');
  const place = placeOf(path);
  const other = others.find((each) => placeOf(each) === place);
  if (other !== undefined) throw new InputError(`${path}: the report would replace ${other}; choose another name`);
  makeFolderFor(path);
  await nodeFiles().locate?.(path);
}

export async function writeReport(path: string, summary: BatchSummary): Promise<void> {
  const text = /\.csv$/i.test(path) ? csvOf(summary) : `${JSON.stringify(summary, undefined, 2)}\n`;
  removeLeftovers([path]);
  await writeWhole(path, text);
}

function csvOf({ files }: BatchSummary): string {
  const hasFrames = files.some(({ frame }) => frame !== undefined);
  const rows = files.map(({ input, frame, status, outputs, seconds, warnings, error = '' }) =>
    [
      csvText(input),
      status,
      csvText(outputs.join('\n')),
      seconds,
      csvText(warnings.join('\n')),
      csvText(error),
      ...(hasFrames ? [frame] : []),
    ].join(),
  );
  const text = `${[`input,status,outputs,seconds,warnings,error${hasFrames ? ',frame' : ''}`, ...rows].join('\n')}\n`;
  // Without the mark, Excel takes UTF-8 for the local code page.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
