/** A folder that is filled part by part, by any number of jobs, and takes its name only when it is whole. A host supplies it. */
export interface Store {
  /** A hash of the settings and the inputs. Jobs add to each other's work only where it is the same. */
  readonly signature: string;
  /** Whether the finished store of this signature is in its place, or another job is putting it there. */
  isFinished(): Promise<boolean>;
  /** Writes a part's files, by their paths within the store, and then its record. */
  addPart(name: string, files: ReadonlyMap<string, Uint8Array>, facts: unknown): Promise<void>;
  /** The facts of a part whose files are all there. */
  factsOf(name: string): Promise<unknown>;
  /** Adds the last files and puts the store in its place, unless another job has just done so. */
  finish(files: ReadonlyMap<string, Uint8Array>): Promise<void>;
}
