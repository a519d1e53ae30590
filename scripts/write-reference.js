// Writes the reference pages of the nodes and the command line, after a build.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { commandReference } from './command-reference.js';
import { nodeReference } from './node-reference.js';
import { root } from './tools.js';

/** @type {{ module: typeof import('../src/graph/nodes/index.ts') }} */
const { module } = await runnerImport(join(root, 'src/graph/nodes/index.ts'));
writeFileSync(join(root, 'docs/reference/nodes.md'), nodeReference(module.declarations));
writeFileSync(join(root, 'docs/reference/cli.md'), commandReference());
