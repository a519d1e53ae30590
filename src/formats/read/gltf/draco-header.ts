import { checkNesting } from '../scene/flatten.ts';
import { Cursor } from '../scene/cursor.ts';
import { startsWith } from '../text.ts';

/** The name, version 2.2, which glTF demands, and the code of a mesh. */
const START = 'DRACO\x02\x02\x01';
const HAS_METADATA = 0x8000;
const SEQUENTIAL = 0;

/** The counts that Draco's decoder will take memory for. Throws if the data does not begin as a Draco mesh does. */
export function dracoCounts(packed: Uint8Array): { readonly triangles: number; readonly points: number } {
  if (!startsWith(packed, START)) throw new Error('It is no Draco mesh');
  const cursor = new Cursor(packed, START.length);
  const method = cursor.read('u1');
  if (cursor.read('u2') & HAS_METADATA) {
    for (let attributes = readCount(cursor); attributes > 0; attributes--) {
      readCount(cursor);
      skipMetadata(cursor, 0);
    }
    skipMetadata(cursor, 0);
  }
  if (method === SEQUENTIAL) return { triangles: readCount(cursor), points: readCount(cursor) };
  const traversalBytes = 1;
  cursor.skip(traversalBytes);
  return { points: readCount(cursor), triangles: readCount(cursor) };
}

function skipMetadata(cursor: Cursor, depth: number): void {
  checkNesting(depth);
  for (let entries = readCount(cursor); entries > 0; entries--) {
    cursor.skip(cursor.read('u1'));
    cursor.skip(readCount(cursor));
  }
  for (let children = readCount(cursor); children > 0; children--) {
    cursor.skip(cursor.read('u1'));
    skipMetadata(cursor, depth + 1);
  }
}

/** Seven bits to a byte, lowest first. */
function readCount(cursor: Cursor): number {
  for (let count = 0, weight = 1; weight < 2 ** 35; weight *= 128) {
    const byte = cursor.read('u1');
    count += (byte & 127) * weight;
    if (byte < 128) return count;
  }
  throw new Error('A count is too long');
}
