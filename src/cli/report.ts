import { formatBytes } from '../core/format-bytes.ts';
import { formatCount } from '../core/format-count.ts';
import type { Device } from '../engine/protocol.ts';
import type { Summary } from '../graph/events.ts';
import type { Report } from '../node/public-types.ts';
import { reportOf } from '../node/report.ts';
import type { EngineOptions } from './session.ts';
import { printJson, say } from './terminal.ts';

/** Ends a command: the closing line on standard error, and the report on standard output if it was asked for. */
export function conclude(
  summary: Summary & Device,
  { json, quiet }: EngineOptions,
  warnings?: readonly string[],
): void {
  const report = reportOf(summary, process.uptime(), warnings);
  if (!quiet) say(closingLine(report));
  if (json) printJson(report);
}

function closingLine({ outputs, size, voxelSize, counts, method, backend, device, seconds }: Report): string {
  const files = outputs.map(({ path, bytes }) => `${path} (${formatBytes(bytes)})`).join(', ');
  const parts = [
    size && voxelSize && `${size.join(' × ')} voxels of ${Number(voxelSize.toPrecision(4))}`,
    counts.queries && `${formatCount(counts.queries)} ${counts.queries === 1 ? 'value' : 'values'}`,
    `${method ? `by ${method} ` : ''}on the ${backend.toUpperCase()} (${device})`,
    `${seconds.total.toFixed(2)} s`,
  ];
  return `Wrote ${files || 'a shard'}: ${parts.filter(Boolean).join(', ')}`;
}
