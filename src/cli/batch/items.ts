import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { atFrame } from '../../graph/files.ts';
import { realPath } from '../../node/real-path.ts';
import type { Input } from './inputs.ts';
import { hasRecord } from './records.ts';
import { fill, mapPaths, pathsIn } from './template.ts';

/** One input, or one frame of it, with its graph. */
export interface Bakeable extends Input {
  readonly template: GraphDocument;
  readonly frame?: number;
}

export interface BatchItem extends Bakeable {
  /** Without sidecars, which are named after these. */
  readonly outputs: readonly string[];
  /** Those of the outputs that the search for inputs found too. */
  readonly amongInputs?: readonly string[];
}

const SHOWN_CLASHES = 5;
const FOLDS_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** The graph with no placeholder left. */
export function documentOf(item: Bakeable): GraphDocument {
  return mapPaths(fill(item.template, item), ({ path }) => atFrame(path, item.frame));
}

/** One spelling of a path, through links, whether or not its end exists yet. */
export function placeOf(path: string): string {
  const absolute = resolve(path);
  if (dirname(absolute) === absolute) return absolute;
  const real = fs.existsSync(absolute) ? realPath(absolute) : join(placeOf(dirname(absolute)), basename(absolute));
  return FOLDS_CASE ? real.normalize('NFC').toLowerCase() : real;
}

/** Refuses, before any work, outputs that would replace each other or an input. */
export function planItems(inputs: readonly Bakeable[]): BatchItem[] {
  const all = inputs.map((input) => ({
    ...input,
    outputs: pathsIn(documentOf(input), 'write').map(({ path }) => path),
  }));
  // Where meshes are written among the inputs, the second run finds what the first one wrote.
  const written = new Set(
    all.flatMap(({ path, outputs }) =>
      outputs
        .filter(hasRecord)
        .map(placeOf)
        .filter((place) => place !== placeOf(path)),
    ),
  );
  const items = all.filter(({ path }) => !written.has(placeOf(path)));
  const read = new Map(items.map(({ path }) => [placeOf(path), path]));
  const writers = new Map<string, string>();
  const clashes: string[] = [];
  for (const { path, outputs } of items) {
    for (const output of outputs) {
      const place = placeOf(output);
      const other = writers.get(place);
      if (read.has(place)) clashes.push(`the output of ${path} would replace the input ${read.get(place)}`);
      else if (other !== undefined) clashes.push(`${other} and ${path} would both write ${output}`);
      writers.set(place, path);
    }
  }
  if (clashes.length === 0) {
    const found = new Set(all.map(({ path }) => placeOf(path)));
    return items.map((item) => ({ ...item, amongInputs: item.outputs.filter((output) => found.has(placeOf(output))) }));
  }
  const more = clashes.length > SHOWN_CLASHES ? [`and ${clashes.length - SHOWN_CLASHES} more`] : [];
  const lines = [...clashes.slice(0, SHOWN_CLASHES), ...more].map((line) => `\n  ${line}`).join('');
  throw new InputError(
    `Nothing was baked, because names clash. Tell them apart with {name}, {ext} and {folder}:${lines}`,
  );
}
