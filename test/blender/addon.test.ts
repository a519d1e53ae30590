import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildBlender } from '../../scripts/build-blender.js';
import { available } from '../support/tools.ts';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const flags = ['--factory-startup', '-noaudio', '--threads', '1', '--python-exit-code', '1'];

/** Runs a script of cases once, in a Blender that sees none of the user's own files. Each case becomes a test. */
function casesOf(script, [command, ...words]) {
  let outcomes;
  beforeAll(async () => {
    await buildBlender();
    const home = mkdtempSync(join(tmpdir(), 'blender-'));
    const env = { ...process.env, WINDVOX_TEST_HOME: home, WINDVOX_TEST_NODE: process.execPath };
    for (const name of ['RESOURCES', 'CONFIG', 'SCRIPTS', 'DATAFILES']) {
      env[`BLENDER_USER_${name}`] = join(home, 'blender', name);
      mkdirSync(env[`BLENDER_USER_${name}`], { recursive: true });
    }
    // Debian's Blender takes the first python3 on PATH for its own.
    Object.assign(env, { TMPDIR: home, PYTHONDONTWRITEBYTECODE: '1', PATH: `/usr/bin:${env.PATH}` });
    try {
      await promisify(execFile)(command, [...words, join(import.meta.dirname, script)], { env, timeout: 110_000 });
      outcomes = JSON.parse(readFileSync(join(home, 'outcomes.json'), 'utf8'));
    } finally {
      rmSync(home, { recursive: true });
    }
  });
  for (const [, name] of read(script).matchAll(/^def test_(\w+)/gm)) {
    test(name.replaceAll('_', ' '), () => expect(outcomes[`test_${name}`]).toBe('passed'));
  }
}

const hasBlender = available('blender', 'blender', '--version');

describe.skipIf(!hasBlender)('the add-on in a headless Blender', () => {
  // WINDVOX_BPY names a Python that has PyPI's bpy, to try another version of Blender.
  const { WINDVOX_BPY } = process.env;
  casesOf('cases.py', WINDVOX_BPY ? [WINDVOX_BPY] : ['blender', '--background', ...flags, '--python']);
});

describe.skipIf(!hasBlender || !available('xvfb', 'xvfb-run', '--help'))('the add-on in a window', () => {
  casesOf('window.py', ['xvfb-run', '--auto-servernum', 'blender', ...flags, '-p', '0', '0', '320', '240', '--python']);
});

test('the add-on has the version of the package', () => {
  const { version } = JSON.parse(read('../../package.json'));
  expect(read('../../blender/windvox/blender_manifest.toml')).toContain(`\nversion = "${version}"`);
  expect(read('../../blender/windvox/__init__.py')).toContain(`"version": (${version.replaceAll('.', ', ')})`);
});
