import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { pathsOf } from '../../src/graph/paths.ts';
import { withSetting } from '../../src/graph/set-parameter.ts';
import { decodeAutosave, encodeAutosave } from '../../src/renderer/documents/autosave-format.ts';
import { quote, runCommand, settingsBetween } from '../../src/renderer/documents/command-line.ts';
import { moveNodes, setParameter, toggleMuted } from '../../src/renderer/editing/nodes.ts';
import { absolutePath, rebase, relativePath, stemOf } from '../../src/renderer/editing/paths.ts';
import { chainOf } from './chain.ts';

const chain = chainOf('meshes/in.obj', 'out.vdb');

describe('paths', () => {
  test.each([
    ['/art/graphs/', '/art/meshes/a.obj', '../meshes/a.obj'],
    ['/art/', '/art/a b.obj', 'a b.obj'],
    ['C:\\art\\graphs\\', 'c:\\art\\a.obj', '../a.obj'],
    ['C:\\art\\', 'D:\\a.obj', 'D:\\a.obj'],
    ['\\\\nas\\one\\x\\', '\\\\nas\\two\\a.obj', '\\\\nas\\two\\a.obj'],
    ['', 'dropped.obj', 'dropped.obj'],
  ])('from %s, %s is %s', (folder, path, relative) => expect(relativePath(folder, path)).toBe(relative));

  test('a relative path is followed from the folder', () => {
    expect(absolutePath('/art/graphs/', '../a.obj')).toBe('/art/a.obj');
    expect(absolutePath('C:\\art\\', 'x/a.obj')).toBe('C:/art/x/a.obj');
    expect([stemOf('/a/b.v2.windvox.json'), stemOf('c.OBJ')]).toEqual(['b.v2', 'c']);
  });

  test('a document saved in another folder names the same files', () => {
    const paths = (document) => pathsOf(document).map(({ path }) => path);
    expect(paths(rebase(chain, '/art/', '/art/old/'))).toEqual(['../meshes/in.obj', '../out.vdb']);
    expect(paths(rebase(chain, '/art/', undefined))).toEqual(['/art/meshes/in.obj', '/art/out.vdb']);
  });
});

describe('Copy as Command', () => {
  test.skipIf(process.platform === 'win32')('a shell passes on any name unchanged', () => {
    for (const word of ['a b', "it's", '$(echo x)', '`echo x`', 'a;b&c|d', '*', '~', '!x', 'a\nb', '"é"\\', '']) {
      expect(execFileSync('sh', ['-c', `printf '%s.' ${quote(word, 'posix')}`], { encoding: 'utf8' })).toBe(`${word}.`);
    }
  });

  test('PowerShell gets every kind of single quote doubled', () => {
    expect(quote("it's ‘$x’", 'powershell')).toBe("'it''s ‘‘$x’’'");
  });

  test('a name cannot pass for an option', () => {
    expect(runCommand('-x.windvox.json', ['a.b=c d'], 'gpu', 'posix')).toBe(
      "windvox run ./-x.windvox.json --set 'a.b=c d' --backend gpu",
    );
  });

  test('unsaved values become settings that the command line takes', () => {
    const edited = setParameter(setParameter(chain, 'threshold', 'resolution', 64), 'threshold', 'kind', 'fog');
    const settings = settingsBetween(chain, moveNodes(edited, { import: { x: 9, y: 9 } }));
    expect(settings).toEqual(['threshold.kind=fog', 'threshold.resolution=64']);
    expect(settings.reduce((document, setting) => withSetting(document, setting), chain).nodes).toEqual(edited.nodes);
    expect(settingsBetween(chain, toggleMuted(chain, ['repair']))).toBeUndefined();
  });
});

describe('the autosave', () => {
  test('comes back as it was', () => {
    const work = { name: 'a', path: '/art/a.windvox.json', document: chain };
    expect(decodeAutosave(encodeAutosave(work))).toEqual(work);
  });

  test('is refused by name when it is cut off, empty or newer', () => {
    expect(() => decodeAutosave(encodeAutosave({ name: 'a', document: chain }).slice(0, 40))).toThrow(
      /autosave is damaged/,
    );
    expect(() => decodeAutosave('null')).toThrow(/The autosave/);
    expect(() => decodeAutosave('{"version":2}')).toThrow(/newer Windvox/);
  });
});
