import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { commandReference } from '../../scripts/command-reference.js';
import { root } from '../../scripts/tools.js';
import { program, start, workspace } from '../support/command.ts';

const read = (page) => readFileSync(resolve(root, page), 'utf8').replaceAll('\r\n', '\n');
const prose = (page) => read(page).replaceAll(/^```.*?^```/gms, '');
const filesIn = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs'), ...filesIn('bench')].filter((name) => name.endsWith('.md'));

function linksOf(page) {
  return [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    path: path ? resolve(root, dirname(page), path) : resolve(root, page),
    anchor,
  }));
}

function anchorsOf(page) {
  return [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(pages)('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('every page and picture is linked to', () => {
  const linked = new Set(pages.flatMap(linksOf).map(({ path }) => path));
  expect(filesIn('docs').filter((name) => name.includes('.') && !linked.has(join(root, name)))).toEqual([]);
});

test('docs/reference/cli.md is current: run `npm run docs:reference`', () => {
  expect(read('docs/reference/cli.md')).toBe(commandReference());
}, 60_000);

test.each(filesIn('docs/guide'))('%s has a picture', (page) => {
  expect(prose(page)).toMatch(/!\[.+\]\(\.\.\/images\//);
});

test('every option that the manual names exists', () => {
  const known = new Set(read('docs/reference/cli.md').match(/--[a-z-]+/g));
  const ofOtherPrograms = /^--(background|disable-wasm|enable-features|flatten|gpus|install-system|mem$|omit)/;
  const named = pages
    .filter((page) => !page.startsWith('bench'))
    .flatMap((page) => read(page).match(/--[a-z][a-z-]+/g) ?? []);
  expect(named.filter((flag) => !known.has(flag) && !ofOtherPrograms.test(flag))).toEqual([]);
});

test.each(['bake', 'batch'])('the help of %s has the most used options first, and the summation last', (command) => {
  const help = read('docs/reference/cli.md')
    .split(/^## /m)
    .find((part) => part.startsWith(command));
  const headings = help.match(/^[A-Z][a-z ]+(?=:$)/gm);
  expect(headings.slice(0, 3)).toEqual(['Arguments', 'Options', 'Most used']);
  expect(headings.slice(-2)).toEqual(['Summation', 'Examples']);
});

const guides = filesIn('docs/guide')
  .map((page) => [page, [...read(page).matchAll(/^```sh\n(.*?)^```/gms)].map(([, lines]) => lines).join('')])
  .filter(([, commands]) => commands);

test.skipIf(process.platform === 'win32').each(guides)(
  'the commands of %s work',
  async (_, commands) => {
    const { folder, path } = workspace();
    cpSync(join(root, 'examples'), path('examples'), { recursive: true });
    mkdirSync(path('bin'));
    writeFileSync(path('bin/windvox'), '#!/bin/sh\nexec "$TEST_NODE" "$TEST_PROGRAM" "$@"\n', { mode: 0o755 });
    const env = {
      ...process.env,
      PATH: path('bin') + delimiter + process.env.PATH,
      TEST_NODE: process.execPath,
      TEST_PROGRAM: program,
    };
    const { code, stderr } = await start('sh', ['-ec', commands.replaceAll('npx windvox', 'windvox')], {
      cwd: folder,
      env,
    }).ended;
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.not.stringMatching(/^(error|warning):/m) });
  },
  120_000,
);
