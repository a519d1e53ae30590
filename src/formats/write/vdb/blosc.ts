const HEADER_BYTES = 16;
/** Byte-shuffled, and packed with LZ4. */
const FLAGS = 0x01 | (1 << 5);
/** From this many values on, each of their bytes has a stream of its own. */
const SPLIT_VALUES = 128;
const SHORTEST_MATCH = 4;
const HASH_BITS = 10;

/** Returns a function that packs values into one Blosc frame, which is valid until the next. It is OpenVDB's own default. */
export function bloscPacker(valueBytes: number): (plain: Uint8Array) => Uint8Array {
  const lastSeen = new Int32Array(1 << HASH_BITS);
  let shuffled = new Uint8Array(0);
  let frame = new Uint8Array(0);
  let fields = new DataView(frame.buffer);
  return (plain) => {
    if (frame.length === 0 || plain.length > shuffled.length) {
      shuffled = new Uint8Array(plain.length);
      frame = new Uint8Array(2 * plain.length + 64);
      fields = new DataView(frame.buffer);
    }
    const count = plain.length / valueBytes;
    for (let byte = 0, to = 0; byte < valueBytes; byte++) {
      for (let from = byte; from < plain.length; from += valueBytes) shuffled[to++] = plain[from];
    }
    const streamBytes = count >= SPLIT_VALUES ? count : plain.length;
    let at = HEADER_BYTES + 4;
    for (let start = 0; start < plain.length; start += streamBytes) {
      let length = lz4(shuffled, start, start + streamBytes, frame, at + 4, lastSeen) - at - 4;
      if (length >= streamBytes) {
        frame.set(shuffled.subarray(start, start + streamBytes), at + 4);
        length = streamBytes;
      }
      fields.setInt32(at, length, true);
      at += 4 + length;
    }
    frame.set([2, 1, FLAGS, valueBytes]);
    // The plain size, that of the one block, the frame's size, and where the block starts.
    [plain.length, plain.length, at, HEADER_BYTES + 4].forEach((field, index) =>
      fields.setInt32(4 + 4 * index, field, true),
    );
    return frame.subarray(0, at);
  };
}

/** Writes an LZ4 block and returns where it ends. What `lastSeen` holds from earlier blocks is checked before use. */
function lz4(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
  lastSeen: Int32Array,
): number {
  let written = start;
  // The format wants no match to start within 12 bytes of the end, nor to reach into the last 5.
  for (let from = start; from < end - 12;) {
    const word = wordAt(source, from);
    const hash = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const earlier = lastSeen[hash];
    lastSeen[hash] = from;
    if (earlier < start || earlier >= from || from - earlier > 0xffff || wordAt(source, earlier) !== word) {
      from += 1 + ((from - written) >> 4);
      continue;
    }
    let length = SHORTEST_MATCH;
    while (from + length < end - 5 && source[earlier + length] === source[from + length]) length++;
    at = putLiterals(source, written, from, length - SHORTEST_MATCH, target, at);
    target[at++] = from - earlier;
    target[at++] = (from - earlier) >> 8;
    at = putExcess(length - SHORTEST_MATCH, target, at);
    written = from += length;
  }
  return putLiterals(source, written, end, 0, target, at);
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function putLiterals(
  source: Uint8Array,
  from: number,
  to: number,
  match: number,
  target: Uint8Array,
  at: number,
): number {
  target[at] = (Math.min(to - from, 15) << 4) | Math.min(match, 15);
  at = putExcess(to - from, target, at + 1);
  while (from < to) target[at++] = source[from++];
  return at;
}

/** The part of a length that its four bits in the token cannot hold. */
function putExcess(length: number, target: Uint8Array, at: number): number {
  for (let rest = length - 15; rest >= 0; rest -= 255) target[at++] = Math.min(rest, 255);
  return at;
}
