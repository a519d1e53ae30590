import type { BackendChoice, ExportJob } from '../engine/protocol.ts';
import { EngineClient, type Call, type Done } from '../node/engine-client.ts';
import { startEngineProcess, type EngineProcess, type WorkerSettings } from '../node/engine-process.ts';
import { createDisplay } from './progress.ts';

/** The options that every computing command has. */
export interface EngineOptions {
  readonly backend?: BackendChoice;
  readonly threads?: number;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** What the commands of one process share. */
export class Session {
  /** The build's folder. */
  readonly dist: URL;
  private process?: EngineProcess;
  private current?: EngineClient;
  private readonly cleanUps = new Set<() => void>();

  constructor(dist: URL, process?: EngineProcess) {
    this.dist = dist;
    this.process = process;
  }

  /** The warm engine. The settings count when it starts: at the first call, and again after it has died. */
  client({ threads, cacheBytes }: Partial<WorkerSettings> = {}): EngineClient {
    if (this.current?.alive) return this.current;
    if (this.current || !this.process) this.process = startEngineProcess(this.dist);
    this.current = new EngineClient(this.process, { threads, cacheBytes });
    return this.current;
  }

  /** Sends any kind of job, shows its progress and remarks on standard error, and throws its failure. */
  async call<Result>(options: EngineOptions, send: Call<Result>): Promise<Done<Result>> {
    const display = await createDisplay(options);
    this.cleanUps.add(display.close);
    try {
      return await this.client({ threads: options.threads, cacheBytes: 0 }).call(send, { listener: display.listener });
    } finally {
      this.cleanUps.delete(display.close);
      display.close();
    }
  }

  run(job: Omit<ExportJob, 'id' | 'backend'>, options: EngineOptions): Promise<Done> {
    return this.call(options, (engine, id, listener) => engine.run({ ...job, id, backend: options.backend }, listener));
  }

  /** Adds something to do before the process ends, on Ctrl-C too. It must be quick. */
  onExit(cleanUp: () => void): void {
    this.cleanUps.add(cleanUp);
  }

  cleanUp(): void {
    this.process?.removeTemporaries();
    for (const cleanUp of this.cleanUps) cleanUp();
    this.cleanUps.clear();
  }
}
