const UTF8_MARK = [0xef, 0xbb, 0xbf];
const DOS_END_OF_FILE = 0x1a;

export function startsWith(bytes: Uint8Array, start: string | readonly number[], at = 0): boolean {
  for (let i = 0; i < start.length; i++) {
    if (bytes[at + i] !== (typeof start === 'string' ? start.charCodeAt(i) : start[i])) return false;
  }
  return true;
}

/**
 * A text file's bytes in an encoding that extends ASCII, with no byte order mark and no padding at the end.
 * Only UTF-16 and UTF-32 are copied.
 */
export function narrowText(bytes: Uint8Array): Uint8Array {
  const text = withoutMark(fromWide(bytes));
  let end = text.length;
  while (end > 0 && (text[end - 1] === 0 || text[end - 1] === DOS_END_OF_FILE)) end--;
  return text.subarray(0, end);
}

export function withoutMark(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (startsWith(bytes, UTF8_MARK, start)) start += UTF8_MARK.length;
  return bytes.subarray(start);
}

/** UTF-16 and UTF-32, told by their mark or by the zeros in their first characters, as UTF-8. */
export function fromWide(bytes: Uint8Array): Uint8Array {
  if (bytes.length < 4) return startsWith(bytes, [0xff, 0xfe]) ? new Uint8Array(0) : bytes;
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x000' || startsWith(bytes, [0xff, 0xfe, 0, 0])) return fromUtf32(bytes, true);
  if (zeros === '000x' || startsWith(bytes, [0, 0, 0xfe, 0xff])) return fromUtf32(bytes, false);
  if (zeros === 'x0x0' || startsWith(bytes, [0xff, 0xfe])) return fromUtf16(bytes, 'utf-16le');
  if (zeros === '0x0x' || startsWith(bytes, [0xfe, 0xff])) return fromUtf16(bytes, 'utf-16be');
  return bytes;
}

function fromUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  return inUtf8(bytes, (piece) => decoder.decode(piece, { stream: true }));
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): Uint8Array {
  return inUtf8(bytes, (piece) => {
    const view = new DataView(piece.buffer, piece.byteOffset, piece.length);
    const codes = Array.from({ length: piece.length >> 2 }, (_, i) => view.getUint32(4 * i, littleEndian));
    return String.fromCodePoint(...codes.map((code) => (code > 0x10ffff ? 0xfffd : code)));
  });
}

/** Piece by piece, since a large file is longer than a string may be. */
function inUtf8(bytes: Uint8Array, decode: (piece: Uint8Array) => string): Uint8Array {
  const step = 1 << 16;
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += step) pieces.push(encoder.encode(decode(bytes.subarray(at, at + step))));
  return concatenate(pieces);
}

export function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

let strictUtf8: TextDecoder | undefined;

/** UTF-8 where the bytes are valid as that, and Windows' western code page otherwise. Only names depend on the guess. */
export function decodeText(bytes: Uint8Array): string {
  // A call of TextDecoder costs more than a short word does.
  if (bytes.length <= 32) {
    let word = '';
    for (let i = 0; i < bytes.length && bytes[i] < 128; i++) word += String.fromCharCode(bytes[i]);
    if (word.length === bytes.length) return word;
  }
  try {
    return (strictUtf8 ??= new TextDecoder('utf-8', { fatal: true })).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Counts from 1. LF, CRLF and CR all end a line. */
export function lineAt(bytes: Uint8Array, at: number): number {
  let line = 1;
  for (let i = 0; i < at; i++) {
    if (bytes[i] === 10 || (bytes[i] === 13 && bytes[i + 1] !== 10)) line++;
  }
  return line;
}
