#!/usr/bin/env node
// The command line and the engine's thread each start in a copy of this file. NAME.js runs the bundle NAME-main.js, and
// gives V8 the bytecode that the build left in NAME.cache: parsing and compiling cost more than a small bake does.
// Another version of V8 refuses that bytecode, and compiles as usual.
import { openSync, readFileSync, readSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { Script } from 'node:vm';

type Factory = (
  exports: object,
  require: (name: string) => unknown,
  module: object,
  file: string,
  folder: string,
) => void;

const stem = __filename.slice(0, -'.js'.length);
const modules = new Map<string, { exports: object }>();

/** The file begins with the length of an index in JSON, which gives each chunk's place after itself. */
function openCache(): (chunk: string) => Buffer | undefined {
  try {
    const descriptor = openSync(`${stem}.cache`, 'r');
    const read = (at: number, length: number): Buffer | undefined => {
      const bytes = Buffer.allocUnsafeSlow(length);
      return readSync(descriptor, bytes, 0, length, at) === length ? bytes : undefined;
    };
    const start = 4 + (read(0, 4)?.readUInt32LE() ?? 0);
    const index = JSON.parse(String(read(4, start - 4))) as Record<string, [at: number, length: number] | undefined>;
    return (chunk) => index[chunk] && read(start + index[chunk][0], index[chunk][1]);
  } catch {
    return () => undefined;
  }
}

const bytecodeOf = openCache();

function load(filename: string): object {
  let module = modules.get(filename);
  if (module) return module.exports;
  modules.set(filename, (module = { exports: {} }));
  const folder = dirname(filename);
  // scripts/code-cache.js wraps the source in the same words.
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const cachedData = bytecodeOf(relative(__dirname, filename).replaceAll('\\', '/'));
  const factory = new Script(source, { filename, cachedData }).runInThisContext() as Factory;
  const requireFrom = (name: string): unknown => (name.startsWith('.') ? load(join(folder, name)) : require(name));
  factory(module.exports, requireFrom, module, filename, folder);
  return module.exports;
}

load(`${stem}-main.js`);
