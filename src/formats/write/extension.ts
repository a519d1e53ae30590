import { InputError } from '../../core/errors.ts';

/** The first of `known` that the path ends with. Otherwise an `InputError` says that `what` cannot be written so. */
export function extensionAmong<Known extends string>(path: string, known: readonly Known[], what: string): Known {
  const found = known.find((extension) => path.toLowerCase().endsWith(`.${extension}`));
  if (found) return found;
  if (path === '') throw new InputError('The output has no name');
  const given = /\.[^./\\]+$/.exec(path)?.[0];
  const cause = given ? `the extension ${given} is not a format for ${what}` : 'the name has no extension';
  throw new InputError(`${path}: ${cause}; use ${known.map((extension) => `.${extension}`).join(', ')}`);
}

export function formatAmong<Format extends { readonly extension: string }>(
  path: string,
  formats: readonly Format[],
  what: string,
): Format {
  const extensions = formats.map(({ extension }) => extension);
  return formats[extensions.indexOf(extensionAmong(path, extensions, what))];
}
