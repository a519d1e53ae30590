import { spawn } from 'node:child_process';
import { NO_RESERVE_FLAG } from '../node/address-space.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs this command again in a Node that fits under a cap on address space, and ends as that one does. */
export function restartWithinCap(): void {
  const child = spawn(process.execPath, [NO_RESERVE_FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    // glibc would reserve 64 MiB for each thread that allocates.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    for (const each of SIGNALS) process.removeAllListeners(each);
    if (signal) process.kill(process.pid, signal);
    process.exit(code ?? 1);
  });
}
