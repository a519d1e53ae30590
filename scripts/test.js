// Installs the npm packages, builds, and runs the tests. Further words go to Vitest: npm test -- test/volume
import { INSTALL_FLAG, installAndBuild, installSystemPackages } from './set-up.js';
import { systemPackages } from './system-packages.js';
import { runTool } from './tools.js';

installAndBuild();
const missing = installSystemPackages(systemPackages);
const passed = runTool('vitest', 'vitest', ['run', ...process.argv.slice(2).filter((word) => word !== INSTALL_FLAG)]);
if (missing.length > 0) {
  console.warn(`These Debian packages are not installed: ${missing.join(', ')}.
Tests that lack one are named above as skipped. To install them through sudo: sudo -v && npm test -- ${INSTALL_FLAG}`);
}
process.exitCode = passed ? 0 : 1;
