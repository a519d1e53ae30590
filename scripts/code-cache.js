// Compiles a bundle to V8's bytecode, for src/node/start.ts to load.
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/**
 * @param {{ fileName: string, code: string }} chunk
 * @returns {Buffer}
 */
function bytecodeOf({ fileName, code }) {
  // V8 compiles a function when it is first called, unless told otherwise. It takes a cache only under the flags that it
  // was written with, so the flag is back as it was by then.
  setFlagsFromString('--no-lazy');
  try {
    const script = new Script(`(function (exports, require, module, __filename, __dirname) {${code}\n})`, {
      // Stack traces take the name from the cache.
      filename: `dist/node/${fileName}`,
    });
    setFlagsFromString('--lazy');
    return script.createCachedData();
  } finally {
    setFlagsFromString('--lazy');
  }
}

/**
 * @param {string} path
 * @param {{ fileName: string, code: string }[]} chunks
 * @returns {void}
 */
export function writeCodeCache(path, chunks) {
  const parts = chunks.map(bytecodeOf);
  let at = 0;
  const places = parts.map(({ length }, i) => [chunks[i].fileName, [(at += length) - length, length]]);
  const index = Buffer.from(JSON.stringify(Object.fromEntries(places)));
  const head = Buffer.alloc(4);
  head.writeUInt32LE(index.length);
  writeFileSync(path, Buffer.concat([head, index, ...parts]));
}
