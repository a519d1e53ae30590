import type { Remedy } from '../../core/errors.ts';
import type { ParameterDeclaration } from '../declaration.ts';
import type { Unlabelled } from '../define-node.ts';

/** `voxelSize` is `--voxel-size`. */
export function flagOf(option: string): string {
  return `--${option.replaceAll(/[A-Z]/g, '-$&').toLowerCase()}`;
}

/** A message for the command line, with its remedy as a flag. */
export function withAdvice({ message, remedy }: { readonly message: string; readonly remedy?: Remedy }): string {
  if (!remedy) return message;
  const { parameter, value, effect } = remedy;
  const flag = value === false ? `--no${flagOf(parameter).slice(1)}` : flagOf(parameter);
  if (value === undefined || typeof value === 'boolean') return `${message}; ${flag} ${effect}`;
  // The value may be a name from a file, and the advice may be pasted into a shell.
  const word = /^[\w.,+-]+$/.test(String(value)) ? value : `'${String(value).replaceAll("'", "'\\''")}'`;
  return `${message}; ${flag} ${word} ${effect}`;
}

/** An option of `bake`, `batch` or `query`. Its range, default and help are those of a node's parameter. */
export interface Flag {
  /** The node that declares it. */
  readonly node?: string;
  /** The parameter, where its name is not the option's. */
  readonly parameter?: string;
  /** For an option that is no node's parameter. */
  readonly declared?: Unlabelled<ParameterDeclaration>;
  /** In place of the parameter's. */
  readonly description?: string;
  /** The heading under which `--help` lists it. */
  readonly group: FlagGroup;
  readonly placeholder?: string;
  /** What `--help` gives as the default, where that is not the parameter's. Empty: none. */
  readonly usual?: string;
  /** It may be given several times, and its value is then a list. */
  readonly repeats?: boolean;
  /** For a switch: whether it has the flag that turns it on, the one that begins with `--no-`, or both. Usually on. */
  readonly turns?: 'on' | 'off' | 'both';
}

/** By the name of the option. */
export type Flags<Options> = { readonly [Name in keyof Options]-?: Flag };

/** In the order of `--help`. */
export const flagGroups = [
  'Most used',
  'Grid',
  'Solid',
  'Input',
  'Colour and channels',
  'Scans and tables',
  'Animation',
  'Output',
  'Summation',
] as const;
export type FlagGroup = (typeof flagGroups)[number];
