import { InputError } from '../../../core/errors.ts';
import { concatenate, fromWide, narrowText, startsWith } from '../text.ts';
import { Tag } from './tag.ts';

const [LINE_FEED, RETURN, OPEN] = [10, 13, 60];
/** Text with no tag in it is passed over once there is this much. */
const LONGEST_TAG = 1 << 24;
const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/**
 * Calls `visit` for each tag, and puts the line before whatever it refuses. The file comes in pieces and is never whole
 * in memory. Workers have no DOMParser, and a tree of millions of elements would not fit. Document types are refused,
 * so no entity can expand or fetch.
 */
export async function scanXml(pieces: AsyncIterable<Uint8Array>, visit: (tag: Tag) => void): Promise<void> {
  const scanner = new XmlScanner(visit);
  let waiting: Uint8Array[] = [];
  let length = 0;
  let isWide: boolean | undefined;
  for await (const piece of pieces) {
    isWide ??= fromWide(piece.subarray(0, 4)).buffer !== piece.buffer;
    // No tag holds a `<`, so a slice that ends before one splits none.
    const last = isWide ? -1 : piece.lastIndexOf(OPEN);
    const end = last < 0 && !isWide && length > LONGEST_TAG ? piece.length : last;
    if (end >= 0) {
      const first = last < 0 ? end : piece.indexOf(OPEN);
      scanner.scan(concatenate([...waiting, piece.subarray(0, first)]));
      scanner.scan(piece.subarray(first, end));
      [waiting, length] = [[], 0];
    }
    length += waiting[waiting.push(piece.subarray(Math.max(end, 0))) - 1].length;
  }
  scanner.scan(isWide ? narrowText(concatenate(waiting)) : concatenate(waiting));
  scanner.end();
}

class XmlScanner {
  private readonly visit: (tag: Tag) => void;
  private readonly tag = new Tag();
  private skipUntil = '';
  private depth = 0;
  private line = 1;

  constructor(visit: (tag: Tag) => void) {
    this.visit = visit;
  }

  scan(bytes: Uint8Array): void {
    try {
      this.scanSlice(bytes);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`line ${this.line}: ${error.message}`) : error;
    }
  }

  end(): void {
    if (this.depth > 0) throw new InputError(`line ${this.line}: the XML is truncated: a tag is never closed`);
  }

  private scanSlice(bytes: Uint8Array): void {
    const { tag } = this;
    for (let at = this.skip(bytes, 0); at < bytes.length; at = this.skip(bytes, at)) {
      const end = tag.read(bytes, at);
      if (end < 0) {
        this.skipUntil = SKIPPED.find(([start]) => startsWith(bytes, start, at))?.[1] ?? '';
        if (!this.skipUntil) throw faultOf(bytes, at);
        continue;
      }
      this.depth += tag.nesting;
      this.visit(tag);
      this.line += tag.lineEnds;
      at = end;
    }
  }

  /** Moves to the next `<` that is in no comment, and counts lines. */
  private skip(bytes: Uint8Array, from: number): number {
    let stop = this.skipUntil ? this.skipUntil.charCodeAt(0) : OPEN;
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === stop) {
        if (stop === OPEN) return at;
        if (!startsWith(bytes, this.skipUntil, at)) continue;
        this.skipUntil = '';
        stop = OPEN;
      } else if (byte <= RETURN && (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)))
        this.line++;
    }
    return bytes.length;
  }
}

function faultOf(bytes: Uint8Array, at: number): InputError {
  if (startsWith(bytes, '<!', at)) return new InputError('3MF allows no document type declaration');
  return new InputError(bytes.includes(62, at) ? 'a tag is malformed' : 'the XML is truncated inside a tag');
}
