export function formatBytes(bytes: number): string {
  // What would round up to 1000.0 takes the next unit.
  const power = bytes < 1000 ? 0 : Math.min(Math.floor(Math.log10(bytes * 1.000_05) / 3), 4);
  return power === 0 ? `${bytes} bytes` : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGT'[power - 1]}B`;
}
