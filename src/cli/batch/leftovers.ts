import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPath } from '../../node/real-path.ts';
import { isAbandoned, TEMPORARY_SUFFIX, temporaryPrefix } from '../../node/temporary-names.ts';

/**
 * Removes the unfinished files that a killed run left for these outputs and their sidecars.
 * Those of other outputs stay, and so do those that another batch is still writing.
 */
export function removeLeftovers(outputs: readonly string[]): void {
  const byFolder = new Map<string, string[]>();
  for (const output of outputs.flatMap((path) => [path, `${path}.json`])) {
    // An output that is a link is written beside its target.
    const place = fs.existsSync(output) ? realPath(output) : output;
    const names = byFolder.get(dirname(place)) ?? [];
    names.push(basename(place));
    byFolder.set(dirname(place), names);
  }
  for (const [folder, names] of byFolder) {
    try {
      const leftovers = fs.readdirSync(folder).filter((name) => name.endsWith(TEMPORARY_SUFFIX));
      const prefixes = leftovers.length > 0 ? names.map(temporaryPrefix) : [];
      for (const name of leftovers) {
        const path = join(folder, name);
        if (prefixes.some((prefix) => name.startsWith(prefix)) && isAbandoned(path)) fs.rmSync(path, { force: true });
      }
    } catch {
      // The folder is not there yet, or cannot be written, which each of its inputs will report.
    }
  }
}
