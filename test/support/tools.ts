import { spawnSync } from 'node:child_process';

/** Debian's own Python, which alone sees the python3-* packages. */
export const debianPython = '/usr/bin/python3';

/**
 * Whether tests that need a system package can run: `describe.skipIf(!available('teem-apps', 'teem-unu', '--version'))`.
 * `npm test` installs the packages of scripts/system-packages.js in CI, or when asked. In CI a missing one is an error.
 */
export function available(debianPackage, command, ...words) {
  if (spawnSync(command, words, { stdio: 'ignore' }).status === 0) return true;
  if (process.env.CI) throw new Error(`CI skips nothing, and the package ${debianPackage} is missing`);
  console.warn(`Skipping the tests that need the package ${debianPackage}`);
  return false;
}
