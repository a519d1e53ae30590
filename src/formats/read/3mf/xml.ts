import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { decodeText, lineAt, narrowText } from '../text.ts';

export interface Tag {
  /** Without its prefix. An end tag's begins with `/`, and `<a/>` has none. */
  readonly name: string;
  /** By its name without the prefix. */
  attribute(name: string): string | undefined;
}

const SPACE = 32;
const COLON = 58;
const SLICE_BYTES = 1 << 21;
const LONGEST_SLICE = 1 << 28;
const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)(?=[\s/>])([^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,256})>/y;
const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/**
 * Calls `visit` for each tag, and puts the line before whatever it refuses. Workers have no DOMParser, and a tree of
 * millions of elements would not fit in memory. Document types are refused, so no entity can expand or fetch.
 */
export async function scanXml(file: Uint8Array, visit: (tag: Tag) => void, task: Task): Promise<void> {
  const bytes = narrowText(file);
  const tag = new ScannedTag();
  let skipUntil = '';
  let depth = 0;

  function scanSlice(text: string, at: { index: number }): void {
    for (;;) {
      if (skipUntil) {
        const end = text.indexOf(skipUntil, at.index);
        if (end < 0) return;
        at.index = end;
        skipUntil = '';
      }
      const open = text.indexOf('<', at.index);
      if (open < 0) return;
      TAG.lastIndex = at.index = open;
      const match = TAG.exec(text);
      if (match) {
        depth += match[1] ? -1 : match[3].endsWith('/') ? 0 : 1;
        visit(tag.set(match[1] + match[2], match[3]));
        at.index = open + match[0].length;
        continue;
      }
      skipUntil = SKIPPED.find(([start]) => text.startsWith(start, open))?.[1] ?? '';
      if (skipUntil) continue;
      if (text.startsWith('<!', open)) throw new InputError('3MF allows no document type declaration');
      throw new InputError(text.includes('>', open) ? 'a tag is malformed' : 'the XML is truncated inside a tag');
    }
  }

  for (let start = 0; start < bytes.length;) {
    // No tag holds a `<`, so a slice that ends before one splits none.
    const next = bytes.indexOf(60, start + SLICE_BYTES);
    const end = next < 0 ? bytes.length : next;
    const text = decodeText(bytes.subarray(start, Math.min(end, start + LONGEST_SLICE)));
    const at = { index: 0 };
    try {
      scanSlice(text, at);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const within = text.slice(0, at.index).match(/\r\n?|\n/g)?.length ?? 0;
      throw new InputError(`line ${lineAt(bytes, start) + within}: ${error.message}`);
    }
    start = end;
    task.progress(end / bytes.length);
    await task.pause();
  }
  if (depth > 0)
    throw new InputError(`line ${lineAt(bytes, bytes.length)}: the XML is truncated: a tag is never closed`);
}

const entities: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

class ScannedTag implements Tag {
  name = '';
  private source = '';

  set(name: string, source: string): this {
    this.name = name;
    this.source = source;
    return this;
  }

  /** Every coordinate and index comes this way, so it makes no string but the value. */
  attribute(name: string): string | undefined {
    const { source } = this;
    for (let at = 0, equals; (equals = source.indexOf('=', at)) >= 0;) {
      let end = equals;
      let open = equals + 1;
      while (source.charCodeAt(end - 1) <= SPACE) end--;
      while (source.charCodeAt(open) <= SPACE) open++;
      const quote = source[open];
      const close = quote === '"' || quote === "'" ? source.indexOf(quote, open + 1) : -1;
      if (close < 0) break;
      const start = end - name.length;
      const before = start === at ? SPACE : source.charCodeAt(start - 1);
      if ((before <= SPACE || before === COLON) && source.startsWith(name, start)) {
        const value = source.slice(open + 1, close);
        return value.includes('&') ? unescaped(value) : value;
      }
      at = close + 1;
    }
    return undefined;
  }
}

function unescaped(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (_, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(Math.min(Number(`0${name.slice(1)}`), 0x10ffff)) : entities[name],
  );
}
