export const RECENT_FILES = 10;

/** The list with `path` at its head. */
export function withNewest(paths: readonly string[], path: string, most: number): string[] {
  return [path, ...paths.filter((other) => other !== path)].slice(0, most);
}

/** The strings of a stored list, whatever was stored. */
export function stringsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}
