/** The user can mend this: bad usage, a bad file or a size past a limit. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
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
