import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { readNpyHeader } from '../formats/read/volume/npy-header.ts';
import type { InputSurvey } from '../graph/recipes/steps/volumes.ts';

/** Tells an NPY file of voxels from one of points, which a graph must know before it runs. A bad file is left for its reader to refuse. */
export function surveyInput(path: string): InputSurvey {
  try {
    // A pipe can be read only once.
    if (!/\.npy$/i.test(path) || !statSync(path).isFile()) return {};
    const file = openSync(path, 'r');
    try {
      const head = new Uint8Array(4096);
      return { isVolumeArray: readNpyHeader(head.subarray(0, readSync(file, head))).shape.length >= 3 };
    } finally {
      closeSync(file);
    }
  } catch {
    return {};
  }
}
