import { InputError, messageOf } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Listener } from '../../engine/protocol.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { atFrame } from '../../graph/files.ts';
import type { Done } from '../../node/engine-client.ts';
import { createDisplay } from '../progress.ts';
import type { EngineOptions, Session } from '../session.ts';
import { say } from '../terminal.ts';
import { guardOutputs } from './guard-outputs.ts';
import { documentOf, type BatchItem } from './items.ts';
import { removeLeftovers } from './leftovers.ts';
import { ItemRecord } from './records.ts';
import { nameOf, type Result } from './summary.ts';

export interface RunOptions extends EngineOptions {
  readonly force?: boolean;
  readonly verbose?: boolean;
}

/** One after another on one warm engine, which uses every thread for each. A failure stops only its own item. */
export async function runItems(session: Session, items: readonly BatchItem[], options: RunOptions): Promise<Result[]> {
  removeLeftovers(items.flatMap(({ outputs }) => outputs));
  const display = await createDisplay(options);
  session.onExit(display.close);
  const hasBar = process.stderr.isTTY && !options.quiet;
  const results: Result[] = [];
  const noted = new Set<string>();
  for (const [i, item] of items.entries()) {
    const place = `${formatCount(i + 1)} of ${formatCount(items.length)}`;
    const advance = (part: number): void =>
      display.listener({ type: 'progress', fraction: part, overall: (i + part) / items.length });
    advance(0);
    display.listener({ type: 'stage', stage: place });
    const listener: Listener = (event) => event.type === 'progress' && advance(event.overall);
    const start = performance.now();
    const outcome = await runItem(session, item, options, hasBar ? listener : undefined);
    const { path, frame } = item;
    const result = {
      input: atFrame(path, frame),
      ...(frame !== undefined && { frame }),
      ...outcome,
      seconds: Math.round(performance.now() - start) / 1000,
    };
    results.push(result);
    const lines = linesOf(result, hasBar || options.quiet ? undefined : place);
    // What was guessed about a sequence is said once, from the first frame that is baked.
    if (frame !== undefined && result.notes && !options.quiet && !noted.has(path)) {
      noted.add(path);
      lines.unshift(...result.notes.map((note) => `note: ${nameOf(result)}: ${note}`));
    }
    if (lines.length > 0) display.close();
    for (const line of lines) say(line);
  }
  display.close();
  return results;
}

async function runItem(
  session: Session,
  item: BatchItem,
  { backend, threads, force, verbose }: RunOptions,
  listener?: Listener,
): Promise<Omit<Result, 'input' | 'seconds'>> {
  const document = documentOf(item);
  const record = new ItemRecord(document, item.outputs, backend, item.frame);
  const earlier = force ? undefined : await record.finished();
  if (earlier) return { status: 'skipped', ...earlier };
  // No result is of use to the next file, so none is kept, and memory stays level.
  const run = (graph: GraphDocument): Promise<Done> =>
    session
      .client({ threads, cacheBytes: 0 })
      .call((engine, id, proxied) => engine.run({ id, document: graph, backend, frame: item.frame }, proxied), {
        listener,
      });
  try {
    const replaced = await guardOutputs(item, document, force ?? false, run);
    record.begin();
    const { summary } = await run(document);
    const outputs = summary.outputs.map(({ path }) => path);
    const warnings = [...summary.warnings];
    await record.finish(summary.inputs, { outputs, warnings }).catch((error: unknown) => {
      warnings.push(`The next run will bake it again: ${messageOf(error)}`);
    });
    warnings.push(...replaced);
    const { grid, notes, device } = summary;
    return { status: 'baked', outputs, warnings, notes, size: grid?.size, voxelSize: grid?.voxelSize, device };
  } catch (error) {
    record.abandon();
    if (verbose && error instanceof Error) say(error.stack ?? '');
    const code = error instanceof InputError ? 2 : 1;
    return { status: 'failed', outputs: [], warnings: [], error: messageOf(error), code };
  }
}

/** With `place`, a file that went well gets a line too: that is the progress in a log. */
function linesOf(result: Result, place?: string): string[] {
  const { input, status, outputs, warnings, error, seconds } = result;
  if (status === 'skipped') return [];
  if (error !== undefined) {
    const named = error.startsWith(`${input}: `) || error.startsWith(`Cannot read ${input}: `);
    return [`error: ${named ? '' : `${nameOf(result)}: `}${error}`];
  }
  const lines = warnings.map((warning) => `warning: ${nameOf(result)}: ${warning}`);
  return place ? [...lines, `[${place}] Wrote ${outputs.join(', ')} in ${seconds.toFixed(2)} s`] : lines;
}
