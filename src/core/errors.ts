/** A setting that would mend what a warning or an error tells of. The command line words it as a flag, and the editor as a button. */
export interface Remedy {
  /** A node's parameter, which is also the name of an option. */
  readonly parameter: string;
  /** Without one, the user has to choose. */
  readonly value?: number | string | boolean;
  /** What the setting does, to follow its name: "keeps it". */
  readonly effect: string;
}

/** The user can mend this: bad usage, a bad file or a size past a limit. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** An `InputError` that a setting would mend. */
export function mendable(message: string, remedy: Remedy): InputError {
  return Object.assign(new InputError(message), { remedy });
}

export function remedyOf(error: unknown): Remedy | undefined {
  return error instanceof InputError ? (error as { remedy?: Remedy }).remedy : undefined;
}

/** Thrown out of an evaluation that was cancelled. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';

  constructor() {
    super('Cancelled');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
