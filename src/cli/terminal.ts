/** Names come from files, and a control character in one must not drive the terminal. */
export function printable(text: string): string {
  return text.replaceAll(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Writes one line to standard error. */
export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

/**
 * Makes the process fail if what it printed was lost, as on a full disk. A reader that has gone away, such as `head`,
 * has what it wanted.
 */
export function failOnLostOutput(): void {
  let lost: Error | undefined;
  process.stdout.on('error', (error: Error) => (lost ??= error));
  process.once('exit', (code) => {
    const error: NodeJS.ErrnoException | null = lost ?? process.stdout.errored;
    if (!error || error.code === 'EPIPE' || error.code === 'EOF') return;
    say(`error: Cannot write to standard output: ${error.code === 'ENOSPC' ? 'the disk is full' : error.message}`);
    process.exitCode = code || 1;
  });
}
