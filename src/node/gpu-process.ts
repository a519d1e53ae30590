import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Backend, Sources, Sums } from '../compute/backend.ts';
import { GPU_FEED } from '../compute/feed.ts';
import { createTask, type Task } from '../core/task.ts';
import type { AdapterFacts } from '../gpu/adapter.ts';
import { GpuFailure } from '../gpu/failure.ts';
import type { FromGpu, Request, ToGpu } from './gpu-messages.ts';

const PAUSE_MILLISECONDS = 25;
const KEPT_CHARACTERS = 4000;

interface Running {
  readonly child: ChildProcess;
  readonly keys: WeakMap<Sources, number>;
  readonly calls: Map<number, (message: FromGpu) => void>;
  readonly ended: Promise<unknown>;
}

/**
 * The GPU back end, in a process of its own. A driver that crashes then costs one call and not the program, and what
 * drivers print straight to standard error stays out of the user's log. It starts when it is needed, and again after it
 * has died.
 */
export class GpuProcess {
  /** The last of what Dawn and the drivers printed. */
  printed = '';
  private readonly dist: URL;
  private readonly allowSoftware: boolean;
  private readonly collected = new FinalizationRegistry<number>((key) => this.send({ key }));
  private running?: Running;
  private lastNumber = 0;

  constructor(dist: URL, allowSoftware: boolean) {
    this.dist = dist;
    this.allowSoftware = allowSoftware;
  }

  adapters(): Promise<AdapterFacts[]> {
    return this.ask({ type: 'adapters' }, createTask());
  }

  loadError(): Promise<string | undefined> {
    return this.ask({ type: 'load' }, createTask());
  }

  /** Nothing where no adapter will do. */
  async backend(): Promise<Backend | undefined> {
    const device = await this.ask<string | undefined>({ type: 'open' }, createTask());
    if (device === undefined) return this.close().then(() => undefined);
    return {
      name: 'gpu',
      device,
      feed: GPU_FEED,
      sum: (sources, kernel, settings, queries, task) =>
        this.ask<Sums>({ type: 'sum', key: this.keyOf(sources), kernel, settings, queries }, task),
      nearest: (mesh, queries, reach, task) =>
        this.ask({ type: 'nearest', key: this.keyOf(mesh), reach, queries }, task),
      release: (sources) => {
        const key = this.running?.keys.get(sources);
        this.running?.keys.delete(sources);
        if (key !== undefined) this.send({ key });
      },
      dispose: () => void this.close(),
    };
  }

  async close(): Promise<void> {
    this.running?.child.kill('SIGKILL');
    await this.running?.ended;
  }

  private keyOf(sources: Sources): number {
    const { keys } = this.start();
    const known = keys.get(sources);
    if (known !== undefined) return known;
    const key = ++this.lastNumber;
    keys.set(sources, key);
    this.collected.register(sources, key);
    this.send({ key, sources });
    return key;
  }

  private async ask<Result>(request: Request, task: Task): Promise<Result> {
    const { calls } = this.start();
    const id = ++this.lastNumber;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Result>((resolve, reject) => {
        calls.set(id, (message) => {
          if ('progress' in message) return task.progress(message.progress);
          if ('warning' in message) return task.warn(message.warning);
          for (const [name, amount] of Object.entries(message.counts)) task.count(name, amount);
          if (message.failure === undefined) resolve(message.result as Result);
          else reject(new GpuFailure(message.failure));
        });
        timer = setInterval(() => void task.pause().catch(reject), PAUSE_MILLISECONDS);
        this.send({ id, request });
      });
    } catch (error) {
      this.send({ cancel: id });
      throw error;
    } finally {
      clearInterval(timer);
      calls.delete(id);
    }
  }

  /** A message that cannot be sent needs no error of its own: the process's end fails every call. */
  private send(message: ToGpu): void {
    if (this.running?.child.connected) this.running.child.send(message, () => {});
  }

  private start(): Running {
    if (this.running) return this.running;
    const child = fork(fileURLToPath(new URL('node/gpu-child.js', this.dist)), this.allowSoftware ? ['software'] : [], {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const calls: Running['calls'] = new Map();
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.printed = (this.printed + text).slice(-KEPT_CHARACTERS);
    });
    child.on('message', (message: FromGpu) => calls.get(message.id)?.(message));
    const ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((cause) => {
      this.running = undefined;
      for (const [id, hear] of calls) hear({ id, counts: {}, failure: `The GPU's process stopped (${cause})` });
    });
    return (this.running = { child, keys: new WeakMap(), calls, ended });
  }
}
