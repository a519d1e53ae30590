import type { Device } from '../engine/protocol.ts';
import type { Summary } from '../graph/events.ts';
import type { Report } from './public-types.ts';

/** What `--json` prints and the library returns. `warnings` come before the summary's own. */
export function reportOf(summary: Summary & Device, total: number, warnings: readonly string[] = []): Report {
  const { backend, device, facts, grid, counts, notes, outputs } = summary;
  const seconds = Object.entries({ ...summary.seconds, total }).map(([stage, time]) => [
    stage,
    Number(time.toFixed(4)),
  ]);
  return {
    backend,
    device,
    method: facts.method ?? null,
    ...(grid && { voxelSize: grid.voxelSize, origin: grid.origin, size: grid.size }),
    counts,
    seconds: Object.fromEntries(seconds) as Report['seconds'],
    warnings: [...warnings, ...summary.warnings],
    notes,
    outputs,
  };
}
