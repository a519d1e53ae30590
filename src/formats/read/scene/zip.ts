import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { crc32 } from '../../crc32.ts';
import { quoted, truncated } from '../refusals.ts';
import { decodeText, startsWith } from '../text.ts';
import { Cursor } from './cursor.ts';
import { collect, inflatePieces } from './inflate.ts';
import type { Allowance } from './unpacking.ts';

export interface ZipEntry {
  readonly name: string;
  unpack(): Promise<Uint8Array>;
  /** The same in pieces. The checksum is checked before the last is given. `progress` hears how far it is. */
  pieces(progress?: Task): AsyncIterable<Uint8Array>;
}

/** Stands for a value that is given in 64 bits elsewhere. */
const ELSEWHERE = 0xffffffff;
const DEFLATED = 8;
const SLICE_BYTES = 1 << 21;

/** Lists an archive, Zip64 too. fflate's own reader would trust the sizes, and unpack without a pause. */
export function openZip(bytes: Uint8Array, allowance: Allowance, task: Task): ZipEntry[] {
  const cursor = findDirectory(bytes);
  const entries: ZipEntry[] = [];
  while (startsWith(bytes, 'PK\x01\x02', cursor.at)) {
    const record = readRecord(cursor);
    entries.push(entryOf(bytes, record, allowance, task));
  }
  if (entries.length === 0) throw cursor.fault("the archive's directory is empty or damaged");
  return entries;
}

function findDirectory(bytes: Uint8Array): Cursor {
  if (!startsWith(bytes, 'PK')) throw new InputError('byte 0: it is not a ZIP archive, as files of this format are');
  const earliest = Math.max(bytes.length - 22 - 0xffff, 0);
  let end = bytes.length - 22;
  while (end >= earliest && !startsWith(bytes, 'PK\x05\x06', end)) end--;
  if (end < earliest) throw truncated(bytes.length, "before the archive's directory");
  const at = (offset: number): Cursor => new Cursor(bytes, offset);
  if (!startsWith(bytes, 'PK\x06\x07', end - 20)) return at(at(end + 16).read('u4'));
  return at(at(at(end - 12).read('u8') + 48).read('u8'));
}

interface Record {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

function readRecord(cursor: Cursor): Record {
  cursor.skip(8);
  const [flags, method] = cursor.readMany('u2', 4);
  const [checksum, packedSize, size] = cursor.readMany('u4', 3);
  const [nameLength, extraLength, commentLength] = cursor.readMany('u2', 7);
  const offset = cursor.read('u4');
  const name = decodeText(cursor.take(nameLength));
  const extraEnd = cursor.at + extraLength;
  let sizes = { size, packedSize, offset };
  while (cursor.at + 4 <= extraEnd) {
    const [id, length] = cursor.readMany('u2', 2);
    const field = new Cursor(cursor.bytes, cursor.skip(length));
    const wide = (value: number): number => (value === ELSEWHERE ? field.read('u8') : value);
    if (id === 1) sizes = { size: wide(size), packedSize: wide(packedSize), offset: wide(offset) };
  }
  cursor.at = extraEnd + commentLength;
  return { name, encrypted: (flags & 1) === 1, method, checksum, ...sizes };
}

function entryOf(bytes: Uint8Array, record: Record, allowance: Allowance, task: Task): ZipEntry {
  const isDeflated = record.method === DEFLATED;
  const size = isDeflated ? record.size : record.packedSize;
  const place = (): string => `${quoted(record.name)} at byte ${record.offset}`;

  function open(): Uint8Array {
    if (record.encrypted) throw new InputError(`${place()} is encrypted`);
    if (record.method !== 0 && !isDeflated) {
      throw new InputError(`${place()} is compressed by method ${record.method}, and only deflate is read`);
    }
    const cursor = new Cursor(bytes, record.offset + 26);
    cursor.skip(cursor.read('u2') + cursor.read('u2'));
    const content = cursor.take(record.packedSize);
    allowance.spend(size);
    return content;
  }

  function check(checksum: number): void {
    if (checksum !== record.checksum) throw new InputError(`${place()} is damaged: its checksum is wrong`);
  }

  async function* piecesOf(content: Uint8Array, progress?: Task): AsyncGenerator<Uint8Array> {
    let [length, checksum] = [0, 0];
    for await (const piece of isDeflated ? inflatePieces(content, size, place(), task) : slicesOf(content, task)) {
      checksum = crc32(piece, checksum);
      if ((length += piece.length) === size) check(checksum);
      progress?.progress(length / size);
      yield piece;
    }
  }

  async function unpack(): Promise<Uint8Array> {
    const content = open();
    if (isDeflated) return collect(piecesOf(content), new Uint8Array(size));
    check(crc32(content));
    return content;
  }

  return { name: record.name, unpack, pieces: (progress) => piecesOf(open(), progress) };
}

async function* slicesOf(content: Uint8Array, task: Task): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < content.length; at += SLICE_BYTES) {
    yield content.subarray(at, at + SLICE_BYTES);
    await task.pause();
  }
}
