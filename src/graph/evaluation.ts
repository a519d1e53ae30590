import type { Compute } from '../compute/compute.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { estimateBytes } from '../solid/grid.ts';
import { isWindows } from '../volume/windows.ts';
import { createEntry, type Cache, type CacheEntry } from './cache.ts';
import type { NodeContext, Value } from './define-node.ts';
import { describeValue } from './describe-value.ts';
import type { GraphDocument, SocketAddress } from './document.ts';
import type { Summary } from './events.ts';
import { exportNodes } from './export-nodes.ts';
import type { Files } from './files.ts';
import { expand, expandedOutput } from './groups/expand.ts';
import { layGrid } from './lay-grid.ts';
import { own } from './links.ts';
import { onNode } from './node-error.ts';
import { Outputs } from './outputs.ts';
import { checkParameter } from './parameters.ts';
import { filesOf, Plan, type Step } from './plan.ts';
import { createRemarks, Report, type Remarks, type ReportOptions } from './report.ts';
import { evaluateStep, readsOf, settingsOf } from './windows.ts';

export interface EvaluationOptions extends ReportOptions {
  readonly document: GraphDocument;
  /** Where the document's relative paths start. */
  readonly folder?: string;
  readonly frame?: number;
  readonly files: Files;
  readonly cache: Cache;
  readonly compute: Compute;
}

export interface ValueOptions {
  /** Grids with more voxels than this across the geometry are laid at this resolution instead. */
  readonly maxResolution?: number;
  /** The part of the job's overall progress that this fills. */
  readonly span?: readonly [from: number, to: number];
}

/** One job on one document. Errors that belong to a node are thrown as `NodeError`. */
export class Evaluation {
  /** For work that belongs to no node. */
  readonly task: Task;
  readonly compute: Compute;
  /** With the document expanded. */
  private readonly options: EvaluationOptions;
  private readonly given: GraphDocument;
  private readonly report: Report;
  private readonly outputs: Outputs;
  /** The key of the result that the listener last heard of, by node. */
  private readonly told = new Map<string, string>();

  constructor(options: EvaluationOptions) {
    this.options = { ...options, document: expand(options.document) };
    this.given = options.document;
    this.compute = options.compute;
    this.report = new Report(options);
    this.outputs = new Outputs(options.files);
    this.task = this.report.task(undefined, createRemarks(), 0, 1);
  }

  /** The value of any output. It never writes a file, and an unchanged value is the same object as before. */
  async value(address: SocketAddress, options: ValueOptions = {}): Promise<Value> {
    const plan = this.plan(options.maxResolution);
    const { step, socket } = await plan.output(expandedOutput(this.given, [], address) ?? address);
    return (await this.execute(plan, [step], options)).get(step)?.outputs[socket] as Value;
  }

  /** Runs Export nodes, by default all that are not muted, and then puts their files in place. */
  async export(nodes: readonly string[] = exportNodes(this.options.document)): Promise<void> {
    const { document } = this.options;
    if (nodes.length === 0) throw new InputError('The graph has no Export node to run');
    const plan = this.plan();
    const targets: Step[] = [];
    for (const node of new Set(nodes)) {
      const step = await plan.step(node);
      if (!isExport(step)) throw new InputError(`The node "${node}" is no Export node`);
      if (!own(document.nodes, node)?.muted) targets.push(step);
    }
    for (const step of plan.steps.values()) {
      for (const path of filesOf(step, 'read')) await this.outputs.protect(path);
    }
    for (const step of targets) {
      for (const path of filesOf(step, 'write')) await onNode(step.node, () => this.outputs.claim(path, step.node));
    }
    await this.execute(plan, targets, {});
    await this.task.pause();
    await this.outputs.commit();
  }

  summary(): Summary {
    return this.report.summary(this.outputs.written);
  }

  /** Always call this last: it removes unfinished files, and lets the cache shrink to its budget. */
  async close(): Promise<void> {
    await this.outputs.discard();
    this.options.cache.unpin();
  }

  private plan(maxResolution?: number): Plan {
    const { backend, shortcuts } = this.compute;
    return new Plan({ ...this.options, maxResolution, variant: `${backend.name} ${shortcuts}` });
  }

  private async execute(plan: Plan, targets: readonly Step[], options: ValueOptions): Promise<Map<Step, CacheEntry>> {
    const { cache } = this.options;
    // Files are read first, so that a bad one is refused before any long work.
    const steps = [...plan.steps.values()].toSorted((a, b) => Math.sign(a.sources.size) - Math.sign(b.sources.size));
    // From the targets upstream, as far as the first results that are cached.
    const results = new Map<Step, CacheEntry>();
    const needed = new Set(targets);
    for (const step of needed) {
      const entry = cache.get(step.key);
      if (entry) results.set(step, entry);
      else for (const source of step.sources.values()) needed.add(source.step);
    }
    const work = new Set(steps.filter((step) => needed.has(step) && !results.has(step)));
    const [from, to] = options.span ?? [0, 1];
    let left = [...work].reduce((sum, step) => sum + weightOf(step), 0);
    let done = from;
    for (const step of steps) {
      // Two nodes may be alike, and then the second finds what the first computed.
      const entry = cache.get(step.key);
      if (entry) results.set(step, entry);
      if (work.has(step) && !entry) {
        const span = [done, done + ((to - done) * weightOf(step)) / left] as const;
        const made = await onNode(step.node, () => this.run(step, results, { ...options, span }));
        results.set(step, made);
        left -= weightOf(step);
        // The work on windows falls to the Export node, and so does its share of the progress.
        if (!isWindows(made.outputs.volume)) done = span[1];
      } else if (this.told.get(step.node) !== step.key) {
        this.report.replay(step.node, cache.remarksOf(step.key) ?? createRemarks());
      }
      this.told.set(step.node, step.key);
    }
    return results;
  }

  private async run(
    step: Step,
    results: ReadonlyMap<Step, CacheEntry>,
    { span, maxResolution }: ValueOptions & Required<Pick<ValueOptions, 'span'>>,
  ): Promise<CacheEntry> {
    const { node, type, sources } = step;
    const remarks = createRemarks();
    const task = this.report.task(node, remarks, ...span);
    await this.task.pause();
    this.report.emit({ type: 'start', node });
    this.report.beginStage(node, type.declaration.id);
    const start = performance.now();

    const inputs: Record<string, Value> = {};
    const parameters = { ...step.parameters };
    const entries: CacheEntry[] = [];
    for (const [name, source] of sources) {
      const entry = results.get(source.step) as CacheEntry;
      const value = entry.outputs[source.socket];
      const parameter = own(type.declaration.parameters, name);
      if (parameter) parameters[name] = checkParameter(parameter, value, `The value linked to ${parameter.label}`);
      else inputs[name] = value;
      entries.push(entry);
    }
    const outputs = await evaluateStep(step, inputs, parameters, this.context(step, task, remarks, maxResolution));
    // Nothing is computed yet: the Export node asks for each window.
    if (isWindows(outputs.volume)) {
      this.report.finish(node, remarks, false);
      return { outputs, bytes: 0, fields: [] };
    }
    const entry = createEntry(outputs, entries);

    this.report.endStage();
    // A volume may be larger than the grid that was laid for it.
    for (const value of Object.values(entry.outputs))
      if (typeof value === 'object' && 'slots' in value) remarks.grid = value.grid;
    remarks.seconds = (performance.now() - start) / 1000;
    remarks.values = Object.fromEntries(
      Object.entries(entry.outputs).map(([socket, value]) => [socket, describeValue(value)]),
    );
    for (const source of sources.values()) remarks.heldTo ??= this.options.cache.remarksOf(source.step.key)?.heldTo;
    if (!isExport(step)) this.options.cache.set(step.key, entry, remarks);
    this.report.finish(node, remarks, false);
    return entry;
  }

  private context(step: Step, task: Task, remarks: Remarks, maxResolution = Infinity): NodeContext {
    const { files, cache } = this.options;
    const named = filesOf(step, 'read');
    return {
      task,
      compute: this.compute,
      frame: this.options.frame,
      files: {
        read: async (path) => {
          if (named.length > 0 && !named.includes(path)) {
            cache.setSiblings(named[0], [...new Set([...cache.siblingsOf(named[0]), path])]);
            await this.outputs.protect(path);
          }
          remarks.inputs.push({ path, identity: await files.identify(path) });
          return files.read(path);
        },
        write: (written) => this.outputs.prepare(written, step.node, task),
        large: files.large && {
          openSpill: files.large.openSpill,
          openStore: (path) =>
            files.large!.openStore(path, {
              settings: [settingsOf(step), this.options.frame],
              inputs: readsOf(step, cache),
              onFinished: (bytes) => void this.outputs.written.push({ path, bytes }),
            }),
        },
      },
      layGrid: (bounds, request) => {
        const { asked, laid } = layGrid(bounds, request, maxResolution);
        this.report.keep(remarks, {
          type: 'grid',
          node: step.node,
          grid: asked,
          bytes: estimateBytes(asked, request.band),
        });
        for (const consumer of usersOfGrid(step)) consumer.type.checkGrid?.(asked, consumer.parameters);
        if (laid !== asked) remarks.heldTo = maxResolution;
        return (remarks.grid = laid);
      },
    };
  }
}

/** The steps that get a step's volume on the grid that it was made on. */
function usersOfGrid({ consumers }: Step): Step[] {
  return consumers.flatMap((step) =>
    step.type.declaration.traits?.includes('adds-channels') ? usersOfGrid(step) : step,
  );
}

function isExport({ type }: Step): boolean {
  return type.declaration.category === 'Output';
}

/** A rough share of the time. Fields are lazy, so their cost falls on the node that consumes them. */
function weightOf({ type: { declaration } }: Step): number {
  const hasField = (sockets: typeof declaration.inputs): boolean =>
    Object.values(sockets).some(({ type }) => type === 'field');
  if (hasField(declaration.outputs)) return 0.01;
  return hasField(declaration.inputs) ? 6 : 1;
}
