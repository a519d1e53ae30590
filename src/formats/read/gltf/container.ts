import { InputError, messageOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import { checkLimit, truncated } from '../refusals.ts';
import { Cursor } from '../scene/cursor.ts';
import { checkNesting } from '../scene/flatten.ts';
import { decodeText, narrowText, startsWith } from '../text.ts';
import { Json } from './json.ts';

export interface Container {
  readonly root: Json;
  /** A GLB's own buffer. */
  readonly binary?: Uint8Array;
}

/** Goes by the content, since .gltf and .glb are often mixed up. */
export function openContainer(bytes: Uint8Array): Container {
  if (!startsWith(bytes, 'glTF')) return { root: parseJson(narrowText(bytes)) };
  const cursor = new Cursor(bytes, 4);
  const [version, length] = cursor.readMany('u4', 2);
  if (version !== 2) throw new InputError(`byte 4: it is glTF ${version}, and only glTF 2 is read`);
  if (length > bytes.length) throw truncated(bytes.length, `but its header gives ${formatCount(length)} bytes`);
  const chunks = new Map<string, Uint8Array>();
  while (cursor.at + 8 <= length && chunks.size < 2) {
    const size = cursor.read('u4');
    const type = ['JSON', 'BIN\0'].find((name) => startsWith(bytes, name, cursor.at));
    cursor.skip(4);
    const chunk = cursor.take(size);
    if (type) chunks.set(type, chunk);
  }
  const json = chunks.get('JSON');
  if (!json) throw new InputError('byte 12: the GLB has no JSON chunk');
  return { root: parseJson(narrowText(json)), binary: chunks.get('BIN\0') };
}

function parseJson(bytes: Uint8Array): Json {
  if (bytes.length > limits.textBytes) {
    throw new InputError(`its JSON is past the limit of ${formatCount(limits.textBytes)} bytes: save it as GLB`);
  }
  const text = decodeText(bytes);
  if (!/^\s*\{/.test(text)) throw new InputError('byte 0: it is not a glTF file, which begins with "{" or "glTF"');
  checkStructure(bytes);
  let root: Json;
  try {
    root = new Json(JSON.parse(text));
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error));
    const cut = /end of JSON/.test(messageOf(error)) || Number(position?.[1]) >= text.trimEnd().length;
    const line = (text.slice(0, cut ? undefined : Number(position?.[1])).match(/\n/g)?.length ?? 0) + 1;
    if (cut) throw new InputError(`line ${line}: the file is truncated: its JSON ends early`);
    const cause = messageOf(error).replace(/[\p{Cc}\s]+/gu, ' ');
    throw new InputError(`${position ? `line ${line}: ` : ''}the JSON is malformed: ${cause}`);
  }
  const version = root.get('asset').get('version');
  if (version.text().startsWith('1') || version.is(1)) throw new InputError('it is glTF 1, and only glTF 2 is read');
  return root;
}

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = new TextEncoder().encode('"\\[]{}');

/** `JSON.parse` takes some sixty bytes for each bracket, so they are counted before it runs. */
function checkStructure(bytes: Uint8Array): void {
  for (let at = 0, depth = 0, records = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      checkNesting(++depth);
      checkLimit(++records, 'records');
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--;
  }
}
