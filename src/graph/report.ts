import type { Grid } from '../compute/grid.ts';
import type { Remedy } from '../core/errors.ts';
import { createTask, type Task, type TaskListener } from '../core/task.ts';
import type { GraphEvent, ReadFile, Summary, WrittenFile } from './events.ts';
import { withAdvice } from './recipes/flags.ts';

/** What one node, or the job itself, said as it ran. */
export interface Remarks {
  readonly events: GraphEvent[];
  readonly counts: Record<string, number>;
  readonly facts: Record<string, string>;
  readonly inputs: ReadFile[];
  grid?: Grid;
  seconds: number;
  /** Each output in a few words. */
  values?: Record<string, string>;
  /** A preview held its grid, or one upstream, to this resolution. */
  heldTo?: number;
}

export interface ReportOptions extends Pick<TaskListener, 'signal' | 'breathe'> {
  readonly listener?: (event: GraphEvent) => void;
}

export function createRemarks(): Remarks {
  return { events: [], counts: {}, facts: {}, inputs: [], seconds: 0 };
}

const PROGRESS_MILLISECONDS = 30;

/** Turns what tasks say into events as it happens, and into a summary at the end. */
export class Report {
  private readonly options: ReportOptions;
  /** By node; the job's own are under undefined. */
  private readonly remarks = new Map<string | undefined, Remarks>();
  private readonly seconds: Record<string, number> = {};
  private stage?: { readonly name: string; readonly start: number };
  private lastProgress = -Infinity;

  constructor(options: ReportOptions) {
    this.options = options;
  }

  emit(event: GraphEvent): void {
    this.options.listener?.(event);
  }

  /** A task that speaks into `remarks`, and whose progress fills `from`..`to` of the whole job. */
  task(node: string | undefined, remarks: Remarks, from: number, to: number): Task {
    this.remarks.set(node, remarks);
    const remark = (type: 'warning' | 'note', message: string, remedy?: Remedy): void => {
      if (!remarks.events.some((event) => 'message' in event && event.message === message)) {
        this.keep(remarks, { type, node, message, ...(remedy && { remedy }) });
      }
    };
    // `auto` may sum a few points exactly between large batches, so the method to report is the one that did most.
    const evaluations = new Map<string, number>();
    let method = '';
    const credit = (amount: number): void => {
      evaluations.set(method, (evaluations.get(method) ?? 0) + amount);
      remarks.facts.method = [...evaluations].reduce((most, each) => (each[1] > most[1] ? each : most))[0];
    };
    return createTask({
      signal: this.options.signal,
      breathe: this.options.breathe,
      onProgress: (fraction) => this.progress(node, fraction, from + (to - from) * fraction),
      onStage: (stage) => this.beginStage(node, stage),
      onWarning: (message, remedy) => remark('warning', message, remedy),
      onNote: (message, remedy) => remark('note', message, remedy),
      onCount: (name, amount) => {
        remarks.counts[name] = (remarks.counts[name] ?? 0) + amount;
        if (name === 'evaluations' && method) credit(amount);
      },
      onState: (name, value) => {
        remarks.facts[name] = value;
        if (name !== 'method') return;
        method = value;
        credit(0);
      },
    });
  }

  /** Emits an event, and keeps it for whenever the result comes from the cache. */
  keep(remarks: Remarks, event: GraphEvent): void {
    remarks.events.push(event);
    this.emit(event);
  }

  /** Tells of a result from the cache, which a node of another name may have computed. */
  replay(node: string, remarks: Remarks): void {
    this.remarks.set(node, remarks);
    this.emit({ type: 'start', node });
    for (const event of remarks.events) this.emit({ ...event, node });
    this.finish(node, remarks, true);
  }

  finish(node: string, { seconds, facts, values, heldTo }: Remarks, cached: boolean): void {
    this.emit({ type: 'finish', node, seconds, cached, facts, values, heldTo });
  }

  beginStage(node: string | undefined, stage: string): void {
    if (this.stage?.name === stage) return;
    this.endStage();
    this.stage = { name: stage, start: performance.now() };
    this.emit({ type: 'stage', node, stage });
  }

  endStage(): void {
    if (!this.stage) return;
    const { name, start } = this.stage;
    this.seconds[name] = (this.seconds[name] ?? 0) + (performance.now() - start) / 1000;
    this.stage = undefined;
  }

  summary(outputs: readonly WrittenFile[]): Summary {
    this.endStage();
    const all = [...this.remarks.values()];
    const counts: Record<string, number> = {};
    for (const [name, amount] of all.flatMap((remarks) => Object.entries(remarks.counts))) {
      counts[name] = (counts[name] ?? 0) + amount;
    }
    const messages = (type: 'warning' | 'note'): string[] => [
      ...new Set(
        all.flatMap(({ events }) => events.flatMap((event) => (event.type === type ? [withAdvice(event)] : []))),
      ),
    ];
    return {
      facts: Object.fromEntries(all.flatMap(({ facts }) => Object.entries(facts))),
      grid: all.findLast(({ grid }) => grid)?.grid,
      counts,
      seconds: this.seconds,
      warnings: messages('warning'),
      notes: messages('note'),
      inputs: all.flatMap(({ inputs }) => inputs),
      outputs,
    };
  }

  private progress(node: string | undefined, fraction: number, overall: number): void {
    const now = performance.now();
    if (now - this.lastProgress < PROGRESS_MILLISECONDS) return;
    this.lastProgress = now;
    this.emit({ type: 'progress', node, fraction, overall });
  }
}
