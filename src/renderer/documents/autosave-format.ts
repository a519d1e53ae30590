import { InputError } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { checkDocument } from '../../graph/parse-document.ts';

const AUTOSAVE_VERSION = 1;

export interface Autosave {
  readonly name: string;
  readonly path?: string;
  /** What the file at `path` held when the work began. */
  readonly onDisk?: string;
  readonly document: GraphDocument;
}

export function encodeAutosave({ name, path, onDisk, document }: Autosave): string {
  return JSON.stringify({ version: AUTOSAVE_VERSION, name, path, onDisk, document });
}

export function decodeAutosave(text: string): Autosave {
  let fields: Record<string, unknown>;
  try {
    fields = { ...JSON.parse(text) };
  } catch {
    throw new InputError('The autosave is damaged, so nothing was recovered');
  }
  const { version, name, path, onDisk, document } = fields;
  if (typeof version === 'number' && version > AUTOSAVE_VERSION) {
    throw new InputError('The autosave was made by a newer Windvox. Recover it there before you edit here');
  }
  return {
    name: typeof name === 'string' ? name : 'Recovered',
    path: typeof path === 'string' ? path : undefined,
    onDisk: typeof onDisk === 'string' ? onDisk : undefined,
    document: checkDocument(document, 'The autosave'),
  };
}
