/** Reads a file that the one being read refers to, such as a glTF's buffer, by its relative path. Never a URL. */
export type ReadSibling = (relativePath: string) => Promise<Uint8Array>;

/** A file to be written. */
export interface OutputFile {
  /** The path that was asked for, or that of a sidecar beside it. */
  readonly path: string;
  /**
   * Its bytes in order, made as they are asked for, so that a large file is never whole in memory.
   * Each chunk owns its buffer, which the consumer may transfer. Only a volume that is on loan (`SolidKernels.lend`) gives
   * chunks in shared memory, and those are valid until the next is asked for.
   */
  readonly chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}
