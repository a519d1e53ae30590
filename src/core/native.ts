/** What a host's engine thread does faster than portable code. It is set before any job, and every use has a fallback. */
export const native: {
  /** Unpacks zlib data of exactly `size` bytes, and gives nothing for any other. */
  unzlib?: (packed: Uint8Array, size: number) => Promise<Uint8Array | undefined>;
} = {};
