import type { Grid } from '../compute/grid.ts';
import type { Remedy } from '../core/errors.ts';
import type { Bounds } from '../core/vector.ts';
import type { InspectionReport } from '../geometry/inspection.ts';
import type { GraphDocument, SocketAddress } from '../graph/document.ts';
import type { GraphEvent, Summary } from '../graph/events.ts';
import type { Points, Samples } from '../summation/samples.ts';

export const backendChoices = ['auto', 'cpu', 'gpu'] as const;

/** `auto` takes a hardware GPU for work at which it is faster; `gpu` takes any WebGPU adapter. */
export type BackendChoice = (typeof backendChoices)[number];

export interface Job {
  /** Chosen by the caller, to cancel by. */
  readonly id: number;
  readonly document: GraphDocument;
  /** Where the document's relative paths start. Without it they go to the host's `Files` as they are. */
  readonly folder?: string;
  readonly backend?: BackendChoice;
  /** The frame of animation to pose imports at. Without it, they come as they were saved. */
  readonly frame?: number;
}

export interface ExportJob extends Job {
  /** The Export nodes to run. By default, all that are not muted. */
  readonly nodes?: readonly string[];
}

export interface InspectJob extends Job {
  readonly target: SocketAddress;
}

/** The box around a geometry or a field, and how far a field's solid may reach beyond it. */
export interface Extent {
  readonly bounds?: Bounds;
  readonly overhang?: number;
  /** Of a volume. One without any voxels has no bounds. */
  readonly grid?: Grid;
}

export interface SampleJob extends Job {
  readonly field: SocketAddress;
  readonly points: Points;
  readonly errors?: boolean;
}

export interface Device {
  readonly backend: 'cpu' | 'gpu';
  /** For people: the adapter's name, or the number of threads. */
  readonly device: string;
}

export interface Failure {
  readonly message: string;
  /** Whether it was an `InputError`. */
  readonly input: boolean;
  readonly remedy?: Remedy;
  /** The node at fault, if there is one. */
  readonly node?: string;
  readonly stack?: string;
}

/** Errors travel as data, since their classes do not survive the way out of a worker. */
export type Outcome<Result = undefined> =
  | { readonly status: 'done'; readonly result: Result; readonly summary: Summary & Device }
  | { readonly status: 'failed'; readonly failure: Failure }
  | { readonly status: 'cancelled' };

/** How a back end did at one kind of work. */
export interface Finding {
  readonly name: string;
  readonly right: boolean;
  /** The mean distance from the reference's values. */
  readonly error: number;
  readonly queriesPerSecond: number;
  readonly evaluationsPerSecond?: number;
}

/** Across comlink, pass `Comlink.proxy(listener)`. */
export type Listener = (event: GraphEvent) => unknown;

/** What a worker exposes through comlink. Jobs may be sent at any time; they run one after another. */
export interface Engine {
  /** Evaluates Export nodes and writes their files, all or none. Nothing else ever writes. */
  run(job: ExportJob, listener?: Listener): Promise<Outcome>;
  /** A field's values at points that the caller holds. */
  sample(job: SampleJob, listener?: Listener): Promise<Outcome<Samples>>;
  /** The counts and defects of a geometry. */
  inspect(job: InspectJob, listener?: Listener): Promise<Outcome<InspectionReport>>;
  /** What a grid would be laid over. */
  extent(job: InspectJob, listener?: Listener): Promise<Outcome<Extent>>;
  /** Stops a job that is running or waiting. Its outcome is then `cancelled`, unless it was as good as done. */
  cancel(id: number): void;
  /** The device that jobs with this choice may run on. A job's summary says which one it used. */
  device(backend?: BackendChoice): Promise<Device>;
  /** Checks and times the job's back end. Its document is not read. */
  examine(job: Job, listener?: Listener): Promise<Outcome<Finding[]>>;
  /** Empties the cache, once the jobs before it have ended. */
  clear(): Promise<void>;
}
