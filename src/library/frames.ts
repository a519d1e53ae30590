import type { Report } from '../node/public-types.ts';

/** One report for the frames of a bake, which share their grid. */
export function reportOfFrames(reports: readonly Report[]): Report {
  const summed = (key: 'counts' | 'seconds'): Record<string, number> => {
    const sums: Record<string, number> = {};
    for (const [name, amount] of reports.flatMap((report) => Object.entries(report[key])))
      sums[name] = (sums[name] ?? 0) + amount;
    return sums;
  };
  const last = reports[reports.length - 1];
  return {
    ...last,
    counts: summed('counts'),
    seconds: { ...summed('seconds'), total: last.seconds.total },
    warnings: [...new Set(reports.flatMap(({ warnings }) => warnings))],
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
    outputs: reports.flatMap(({ outputs }) => outputs),
  };
}
