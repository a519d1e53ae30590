// This file imports nothing, so that the library's typings stand alone.

/** What a job did. `--json` prints the same. */
export interface Report {
  readonly backend: 'cpu' | 'gpu';
  /** For people: the adapter's name, or the number of threads. */
  readonly device: string;
  /** How sums were made, or null where there were none. */
  readonly method: string | null;
  /** Of the last volume: the size of a voxel, the centre of the first one, and their number along each axis. */
  readonly voxelSize?: number;
  readonly origin?: readonly [x: number, y: number, z: number];
  readonly size?: readonly [x: number, y: number, z: number];
  /** `points`, `triangles`, `queries` and `evaluations`, where they apply. Other keys may change between releases. */
  readonly counts: Readonly<Record<string, number>>;
  /** By stage, and the `total`. The names of stages may change between releases. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The result may not be what was meant. */
  readonly warnings: readonly string[];
  /** What was done on the way, such as repairs. */
  readonly notes: readonly string[];
  readonly outputs: readonly { readonly path: string; readonly bytes: number }[];
}

export interface JobOptions {
  /** `auto` takes a hardware GPU if there is one; `gpu` takes any WebGPU adapter. */
  readonly backend?: 'auto' | 'cpu' | 'gpu';
  /** Of the CPU back end. By default, one for each core. */
  readonly threads?: number;
  /** Stops the job, which then writes nothing and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Hears how much is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface SplitOptions {
  /** The first and the last frame, or all of the input's animation. They share one grid, and fill `{frame}` in the paths. */
  readonly frames?: readonly [first: number, last: number] | `${number}-${number}` | 'all';
  /** Makes only part i of n, counted from 1: of the frames, or else of a `.zarr` volume. */
  readonly shard?: readonly [i: number, n: number] | `${number}/${number}`;
}

export interface RunOptions extends JobOptions {
  /** Values by `node.parameter`. A path starts at the current folder. */
  readonly set?: Readonly<Record<string, number | string | boolean | readonly number[]>>;
}

export interface QueryResult {
  /** One for each point, in the order given. */
  readonly values: Float32Array;
  /** Their standard errors, if they were asked for. Zero unless the method is stochastic. */
  readonly errors?: Float32Array;
  readonly report: Report;
}
