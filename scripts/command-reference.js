// docs/reference/cli.md, from the built command line's own help.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './tools.js';

/** @type {(...words: string[]) => string} */
const help = (...words) =>
  execFileSync(process.execPath, [join(root, 'dist/node/windvox.js'), ...words, '--help'], { encoding: 'utf8' }).trim();

/** @returns {string} */
export function commandReference() {
  const commands = [...help().matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
  return [
    '# The command line',
    '<!-- Written by `npm run docs:reference`. -->',
    `${commands.map((name) => `[${name}](#${name})`).join(' · ')}`,
    '[Running commands](running.md) has the grids, reports and exit codes that they share.',
    ...commands.flatMap((name) => [`## ${name}`, `\`\`\`text\n${help(name)}\n\`\`\``]),
  ]
    .join('\n\n')
    .concat('\n');
}
