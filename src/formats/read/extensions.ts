export type UpAxis = 'y' | 'z';

/** What `readGeometry` and `readPoints` open, in lower case and without the dot. */
export const inputExtensions = ['obj', 'stl', 'ply', 'off', 'npy'] as const;

export type InputExtension = (typeof inputExtensions)[number];

/** In lower case and without the dot; empty when there is none. */
export function extensionOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

export function isInputExtension(extension: string): extension is InputExtension {
  return (inputExtensions as readonly string[]).includes(extension);
}
