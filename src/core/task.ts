import { Cancelled, type Remedy } from './errors.ts';

/** What long work knows of its caller: where progress and remarks go, and whether to stop. */
export interface Task {
  /** Reports how much of this task is done, from 0 to 1. */
  progress(fraction: number): void;
  /** Something the user should look at: the result may not be what they meant. */
  warn(message: string, remedy?: Remedy): void;
  /** Something that was done on the user's behalf, such as a repair. */
  note(message: string, remedy?: Remedy): void;
  /** Adds to a named count of the report, such as `evaluations`. */
  count(name: string, amount: number): void;
  /** Records a fact of the report, such as the `method` that ran. */
  state(name: string, value: string): void;
  /** Lets messages in when they have waited a while, and throws `Cancelled`. Cheap: call it every few milliseconds. */
  pause(): Promise<void>;
  /** A task whose progress fills `from`..`to` of this one. Its time until the next part begins goes under `stage`. */
  part(from: number, to: number, stage?: string): Task;
}

export interface TaskListener {
  signal?: { readonly aborted: boolean };
  onProgress?(fraction: number): void;
  /** A named stage begins; it lasts until the next one or the end of the task. */
  onStage?(stage: string): void;
  onWarning?(message: string, remedy?: Remedy): void;
  onNote?(message: string, remedy?: Remedy): void;
  onCount?(name: string, amount: number): void;
  onState?(name: string, value: string): void;
  /** Resolves once pending messages were handled. Without it, a task never yields. */
  breathe?(): Promise<void>;
}

const BREATH_MILLISECONDS = 25;

export function createTask(listener: TaskListener = {}): Task {
  let lastBreath = Date.now();

  async function pause(): Promise<void> {
    if (listener.breathe && Date.now() - lastBreath >= BREATH_MILLISECONDS) {
      await listener.breathe();
      lastBreath = Date.now();
    }
    if (listener.signal?.aborted) throw new Cancelled();
  }

  function spanning(start: number, length: number): Task {
    return {
      progress: (fraction) => listener.onProgress?.(start + length * fraction),
      warn: (message, remedy) => listener.onWarning?.(message, remedy),
      note: (message, remedy) => listener.onNote?.(message, remedy),
      count: (name, amount) => listener.onCount?.(name, amount),
      state: (name, value) => listener.onState?.(name, value),
      pause,
      part(from, to, stage) {
        if (stage !== undefined) listener.onStage?.(stage);
        return spanning(start + length * from, length * (to - from));
      },
    };
  }

  return spanning(0, 1);
}
