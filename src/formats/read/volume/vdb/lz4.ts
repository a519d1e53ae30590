/** Below this many bytes, a loop is quicker than a call that copies. */
const LONG = 24;

/** Unpacks an LZ4 block, and returns the number of bytes written, or −1 for damaged data. */
export function unpackLz4(input: Uint8Array, output: Uint8Array): number {
  let to = 0;
  for (let from = 0; from < input.length;) {
    const token = input[from++];
    // A length of 15 goes on in bytes, until one is below 255.
    let length = token >> 4;
    if (length === 15)
      do length += input[from] ?? 0;
      while (input[from++] === 255);
    if (from + length > input.length || to + length > output.length) return -1;
    if (length >= LONG) output.set(input.subarray(from, from + length), to);
    else for (let n = 0; n < length; n++) output[to + n] = input[from + n];
    to += length;
    if ((from += length) === input.length) break;
    const distance = input[from++] | (input[from++] << 8);
    length = 4 + (token & 15);
    if (length === 19)
      do length += input[from] ?? 0;
      while (input[from++] === 255);
    if (distance === 0 || distance > to || to + length > output.length) return -1;
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}
