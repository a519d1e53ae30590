// Installs what the tests need, builds, and runs them. Further words go to Vitest: npm test -- test/volume
import { installAndBuild, installSystemPackages } from './set-up.js';
import { systemPackages } from './system-packages.js';
import { runTool } from './tools.js';

installAndBuild();
const missing = installSystemPackages(systemPackages);
const passed = runTool('vitest', 'vitest', ['run', ...process.argv.slice(2)]);
if (missing.length > 0) {
  console.warn(
    `These Debian packages could not be installed: ${missing.join(', ')}. Tests that lack one are named above as skipped.`,
  );
}
process.exitCode = passed ? 0 : 1;
