import { chmodSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { npyValues, program, start, workspace } from '../support/command.ts';
import { graph, objOf } from '../support/graphs.ts';
import { box, sphere } from '../support/shapes.ts';
import { available } from '../support/tools.ts';

const files = { 'box.obj': objOf(box()) };

describe('bake', () => {
  it('stands a y-up model upright in a VOX scene, by the default rule', async () => {
    const { windvox, text } = workspace(files);
    expect((await windvox('bake box.obj -o a.vox --resolution 8')).code).toBe(0);
    expect(JSON.parse(text('a.vox.json')).scene.turned).toBe(true);
  });

  it('writes a volume, a closing line and one JSON object', async () => {
    const { windvox, bytes, list } = workspace(files);
    const { code, stdout, stderr } = await windvox(
      'bake box.obj -o a.npy --kind occupancy --resolution 8 --backend cpu --threads 3 --sharpness 2 --json',
    );
    expect(code).toBe(0);
    expect(list()).toEqual(['a.npy', 'a.npy.json', 'box.obj']);
    expect(npyValues(bytes('a.npy')).reduce((sum, value) => sum + value, 0)).toBe(512);
    expect(stderr).toMatch(
      /^warning: --sharpness .*\nWrote a\.npy \(2\.9 kB\), .* 14 × 14 × 14 voxels of 0\.25, by \w+ on the CPU \(3 threads\), [\d.]+ s\n$/,
    );
    expect(JSON.parse(stdout)).toMatchObject({
      backend: 'cpu',
      method: expect.any(String),
      voxelSize: 0.25,
      origin: [-1.625, -1.625, -1.625],
      counts: { triangles: 12 },
      seconds: { import: expect.any(Number), total: expect.any(Number) },
      warnings: ['--sharpness has no effect on --kind occupancy'],
      outputs: [{ path: 'a.npy', bytes: bytes('a.npy').length }, { path: 'a.npy.json' }],
    });
  });

  it('writes a mesh, and says nothing when quiet', async () => {
    const { windvox, text } = workspace(files);
    expect(
      await windvox(['bake', 'box.obj', '-o', 'mon modèle.OBJ', '--resolution', '8', '--scale', '3', '-q']),
    ).toMatchObject({ code: 0, stdout: '', stderr: '' });
    const xs = [...text('mon modèle.OBJ').matchAll(/^v (\S+)/gm)].map((match) => Number(match[1]));
    expect(Math.max(...xs)).toBeCloseTo(3, 2);
  });

  it('prints its version, and help with examples', async () => {
    const { windvox } = workspace();
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    expect(await windvox('--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
    expect(await windvox('--help')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/bake.*query.*run.*Examples:/s),
    });
  });

  it.skipIf(process.platform !== 'linux' || !available('bsdutils', 'script', '--version'))(
    'draws a bar on a terminal',
    async () => {
      const { folder } = workspace(files);
      const env = { ...process.env, TERM: 'xterm', NODE: process.execPath, PROGRAM: program };
      const { stdout } = await start('script', ['-qec', '"$NODE" "$PROGRAM" bake box.obj -o a.vdb', '/dev/null'], {
        cwd: folder,
        env,
      }).ended;
      expect(stdout).toMatch(/░+ \d+% .*Wrote a\.vdb/s);
    },
  );
});

describe('bad input', () => {
  it.each([
    ['missing.obj -o kept.vdb', /missing\.obj: there is no such file/],
    ['broken.obj -o kept.vdb', /broken\.obj.*line 2/],
    ['box.obj -o kept.vdb --resolution 1.5', /--resolution must be a whole number/],
    ['box.obj -o kept.vdb --voxel-size 1e-6', /limit/],
    ['box.obj -o kept.vdb --resolutoin 8', /unknown option.*\n.*--resolution/],
    ['box.obj -o kept.doc', /\.doc/],
    ['box.obj -o nowhere/a.vdb', /folder nowhere does not exist/],
    ['box.obj -o ./box.obj', /would replace the input/],
    ['box.obj', /--output/],
    ['box.obj broken.obj -o kept.vdb', /"broken\.obj" is a second.*windvox batch/],
    ['box.obj -o kept.vdb --scale 1e-60', /voxel size of .* is past the limits/],
    ['box.obj -o kept.vdb --voxel-size 1e300', /voxel size of .* is past the limits/],
    ['box.obj -o kept.vdb --scale -1', /--scale must be a number above 0/],
  ])('bake %s', async (words, cause) => {
    const { windvox, list, text } = workspace({
      ...files,
      'broken.obj': 'v 0 0 0\nv 1 nan 0\nv 0 1 0\nf 1 2 3\n',
      'kept.vdb': 'earlier',
    });
    const { code, stdout, stderr } = await windvox(`bake ${words}`);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(cause);
    expect(stderr).toMatch(/^error: .*\n(\(Did you mean.*\n)?$/);
    expect([list(), text('kept.vdb'), text('box.obj')]).toEqual([
      ['box.obj', 'broken.obj', 'kept.vdb'],
      'earlier',
      files['box.obj'],
    ]);
  });

  it('shows a stack with --verbose, and never a control character from a name', async () => {
    const { stderr } = await workspace().windvox('bake \u001B[2J.obj -o a.vdb --verbose');
    expect(stderr).toMatch(/^\s+at /m);
    expect(stderr).not.toContain('\u001B');
  });
});

describe.skipIf(process.platform === 'win32')('outputs', () => {
  it('do not replace the input under another name', async () => {
    const { windvox, path } = workspace(files);
    symlinkSync('box.obj', path('soft.obj'));
    linkSync(path('box.obj'), path('hard.obj'));
    for (const name of ['soft.obj', 'hard.obj'])
      expect((await windvox(`bake box.obj -o ${name}`)).stderr).toMatch(/would replace the input/);
  });

  it('keep a link, and the permissions of the earlier file', async () => {
    const { windvox, path, text } = workspace({ ...files, 'store/a.nrrd': 'earlier' });
    chmodSync(path('store/a.nrrd'), 0o660);
    symlinkSync('store/a.nrrd', path('a.nrrd'));
    await windvox('bake box.obj -o a.nrrd --resolution 4');
    expect([lstatSync(path('a.nrrd')).isSymbolicLink(), statSync(path('a.nrrd')).mode & 0o777]).toEqual([true, 0o660]);
    expect(text('store/a.nrrd')).toMatch(/^NRRD/);
  });

  it('leave the earlier file whole when the disk takes no more', async () => {
    const { folder, list, text } = workspace({ ...files, 'a.nrrd': 'earlier' });
    const words = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, program, 'bake', 'box.obj', '-o', 'a.nrrd'];
    const { code, stderr } = await start('sh', words, { cwd: folder }).ended;
    expect([code, stderr]).toEqual([1, 'error: Cannot write a.nrrd: the file is larger than the system allows\n']);
    expect([list(), text('a.nrrd')]).toEqual([['a.nrrd', 'box.obj'], 'earlier']);
  });

  it.each(['SIGINT', 'SIGTERM'])('are removed on %s', async (signal) => {
    // The first Export is written and waits, while the second would take an hour.
    const slow = graph(
      {
        file: ['import', { path: 'ball.obj' }],
        quick: ['export-geometry', { path: 'quick.ply' }],
        sum: ['winding-number', { method: 'exact' }],
        grid: ['voxelize', { resolution: 400 }],
        slow: ['export', { path: 'slow.vdb' }],
      },
      'file.geometry -> quick.geometry',
      'file.geometry -> sum.geometry',
      'sum.field -> grid.field',
      'grid.volume -> slow.volume',
    );
    const { begin, list, text } = workspace({
      'ball.obj': objOf(sphere(1, [0, 0, 0], 64)),
      'a.json': JSON.stringify(slow),
      'quick.ply': 'earlier',
    });
    const { child, ended } = begin('run a.json --threads 1');
    await vi.waitUntil(() => list().length > 3, { timeout: 60_000, interval: 10 });
    child.kill(signal);
    expect(await ended).toMatchObject({ signal });
    expect([list(), text('quick.ply')]).toEqual([['a.json', 'ball.obj', 'quick.ply'], 'earlier']);
  });
});

it('warns of a box that lies beside the geometry, and refuses a volume where geometry is needed', async () => {
  const { windvox } = workspace(files);
  const beside = await windvox('bake box.obj -o a.vdb --resolution 8 --bounds 9,0,0,10,1,1');
  expect(beside.stderr).toContain('beside the geometry, which reaches from (-1, -1, -1) to (1, 1, 1)');
  expect((await windvox('bake box.obj -o a.vdb --resolution 8 --bounds 0,0,0,2,2,2')).stderr).not.toContain('beside');
  expect((await windvox('sample a.vdb -o a.npz')).stderr).toContain('it is a volume, and geometry is needed');
});

it('gives an OBJ vertex colours only when asked, from a mesh or a volume', async () => {
  const { windvox, text } = workspace({ 'red.obj': objOf(box()).replaceAll(/^v .*/gm, '$& 1 0 0') });
  await windvox('bake red.obj -o red.vdb --resolution 8 --channels colour');
  for (const input of ['red.obj --resolution 8', 'red.vdb']) {
    await windvox(`bake ${input} -o a.obj --channels colour`);
    expect(text('a.obj')).toMatch(/^v \S+ \S+ \S+ 1 0 0$/m);
    await windvox(`bake ${input} -o a.obj`);
    expect(text('a.obj')).toMatch(/^v \S+ \S+ \S+$/m);
  }
});
