import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { extensionOf, modelExtensions } from '../../formats/read/formats.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { hashFile } from '../../node/hash-file.ts';
import type { BatchItem } from './items.ts';
import { standingOf, STATE_FOLDER } from './records.ts';
import { mapPaths } from './template.ts';

/**
 * Refuses to bake over a model that someone has saved in the place of an earlier output. Other files that have changed
 * are taken for damaged, and the warnings that this returns name them.
 */
export async function guardOutputs(
  item: BatchItem,
  document: GraphDocument,
  force: boolean,
  run: (document: GraphDocument) => Promise<unknown>,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const output of item.outputs) {
    const isSource = item.amongInputs?.includes(output) ?? false;
    if (force && !isSource) continue;
    const standing = await standingOf(output);
    if (standing === 'free') continue;
    if (!isSource && !modelExtensions.includes(extensionOf(output))) {
      if (standing === 'changed') warnings.push(`${output} had changed since it was baked, and was replaced`);
    } else if (standing === 'changed' || !(await bakesTheSame(output, document, run))) {
      const remedy = isSource ? 'move or delete it' : 'move it, or give --force to replace it';
      throw new InputError(`${output} is not the file that a batch wrote there, so it was kept: ${remedy}`);
    }
  }
  return warnings;
}

/** A run may be killed between writing an output and recording it. Bakes repeat exactly, so baking again tells. */
async function bakesTheSame(
  output: string,
  document: GraphDocument,
  run: (document: GraphDocument) => Promise<unknown>,
): Promise<boolean> {
  const scratch = fs.mkdtempSync(join(dirname(output), STATE_FOLDER, 'trial-'));
  let others = 0;
  const aside = (path: string): string => join(scratch, (path === output ? '' : `${others++}-`) + basename(path));
  try {
    await run(mapPaths(document, ({ parameter, path }) => (parameter.access === 'write' ? aside(path) : path)));
    return (await hashFile(aside(output))) === (await hashFile(output));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
