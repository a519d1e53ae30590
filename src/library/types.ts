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
  readonly counts: Readonly<Record<string, number>>;
  /** By stage, and the `total`. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The result may not be what was meant. */
  readonly warnings: readonly string[];
  /** What was done on the way, such as repairs. */
  readonly notes: readonly string[];
  readonly outputs: readonly { readonly path: string; readonly bytes: number }[];
}
