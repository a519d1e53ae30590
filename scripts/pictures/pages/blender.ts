import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from '../../tools.js';
import { scratch } from '../command.ts';
import { pictureOf, type Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async blender() {
    // Debian's Blender takes the first python3 on PATH for its own.
    const env: NodeJS.ProcessEnv = { ...process.env, PATH: `/usr/bin${delimiter}${process.env.PATH}` };
    env.TMPDIR = scratch('');
    // It must not install the add-on among the user's own.
    for (const name of ['RESOURCES', 'CONFIG', 'SCRIPTS', 'DATAFILES'])
      mkdirSync((env[`BLENDER_USER_${name}`] = scratch(`blender/${name}`)), { recursive: true });
    const blender = ['blender', '--factory-startup', '-noaudio', '-p', '0', '0', '900', '540'];
    const script = [
      '--python',
      join(root, 'scripts/pictures/blender.py'),
      '--',
      process.execPath,
      scratch('blender.png'),
    ];
    execFileSync('xvfb-run', ['--auto-servernum', ...blender, ...script], { env, timeout: 90_000, stdio: 'pipe' });
    return pictureOf(readFileSync(scratch('blender.png')));
  },
};
