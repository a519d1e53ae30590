import { nameOf, stemOf } from '../editing/paths.ts';

declare global {
  interface ImportMeta {
    /** The text of each file that matches. */
    glob(pattern: string, options: { query: '?raw'; import: 'default'; eager: true }): Record<string, string>;
  }
}

export interface Example {
  readonly name: string;
  readonly text: string;
}

const OPENING = 'Broken Shape';
const files = import.meta.glob('../../../examples/*.windvox.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** `hollow-and-cut` is "Hollow and Cut". */
function titleOf(path: string): string {
  const capital = (word: string): string =>
    /^(and|a|of|to)$/.test(word) ? word : word[0].toUpperCase() + word.slice(1);
  return stemOf(nameOf(path)).split('-').map(capital).join(' ');
}

/** The editor opens on the first. */
export const examples: readonly Example[] = Object.entries(files)
  .map(([path, text]) => ({ name: titleOf(path), text }))
  .toSorted((a, b) => Number(b.name === OPENING) - Number(a.name === OPENING));
