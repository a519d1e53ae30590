import { describe, expect, it } from 'vitest';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { npyValues, start, workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const entry = new URL('../../dist/node/library.mjs', import.meta.url).href;
const library = await import(entry);
const { bake, query, run, InputError } = library;
const files = { 'box.obj': objOf(box()), 'a.windvox.json': JSON.stringify(bakeDocument('box.obj', 'run.vdb')) };

describe('the library', () => {
  it('exports no more than is documented', () => {
    expect(Object.keys(library).toSorted()).toEqual(['InputError', 'bake', 'query', 'run', 'sample']);
  });

  it('bakes and runs graphs, several at once, to the same bytes', async () => {
    const { path, bytes } = workspace(files);
    const [report] = await Promise.all([
      bake(path('box.obj'), path('a.npy'), { kind: 'occupancy', resolution: 8 }),
      bake(path('box.obj'), path('bake.vdb'), { resolution: 12, threads: 1 }),
      run(path('a.windvox.json'), { set: { 'mesh-to-volume.resolution': 12 } }),
    ]);
    expect(report).toMatchObject({ voxelSize: 0.25, size: [14, 14, 14], warnings: [] });
    expect(npyValues(bytes('a.npy')).filter(Boolean)).toHaveLength(512);
    expect(bytes('run.vdb').equals(bytes('bake.vdb'))).toBe(true);
  });

  it("queries points in memory, and leaves the caller's array alone", async () => {
    const points = Float64Array.of(0, 0, 0.5, 3, 0, 0);
    const { values, errors } = await query(workspace(files).path('box.obj'), points, { field: 'sdf', errors: true });
    expect([[...values], [...errors], points[3]]).toEqual([[expect.closeTo(-0.5), expect.closeTo(2)], [0, 0], 3]);
  });

  it.each([
    [() => bake('missing.obj', 'a.vdb'), 'no such file'],
    [() => bake('a.obj', 'a.vdb', { resolutoin: 8 }), 'no option "resolutoin"'],
    [() => bake('a.obj'), 'output must be'],
    [() => bake('a.obj', 'a.vdb', { threads: 0 }), 'threads must be'],
    [() => query('a.obj', [0, 0]), 'three for each point'],
    [() => query('a.obj', [0, 0, 0, 1, NaN, 1]), 'Point 1'],
    [
      () =>
        query('a.obj', [
          [0, 0, 0],
          [1, 1, 1],
          [2, 2, 2],
        ]),
      'flat list',
    ],
    [() => query('a.obj', [0, null, 0]), 'Point 0'],
    [() => bake('a.obj', 'a.vdb', null), 'options must be'],
    [() => bake('a.obj', 'a.vdb', { repair: 'false' }), '"repair" must be'],
    [() => bake('a.obj', 'a.vdb', { signal: new AbortController() }), 'AbortSignal'],
    [() => run('missing.windvox.json'), 'no such file'],
  ])('rejects with an InputError: %$', async (call, cause) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(cause);
  });

  it('stops on a signal and writes nothing', async () => {
    const { path, list } = workspace(files);
    const controller = new AbortController();
    const options = {
      kind: 'potential',
      method: 'exact',
      resolution: 256,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    await expect(bake(path('box.obj'), path('a.vdb'), options)).rejects.toMatchObject({ name: 'AbortError' });
    expect(list()).toEqual(['a.windvox.json', 'box.obj']);
  });

  it('keeps a process alive while it works, and no longer', async () => {
    // A timer that is not referenced fires only if something else holds the process.
    const script = `const { bake } = await import(${JSON.stringify(entry)});
      for (const name of ['a.vdb', 'b.vdb']) await bake('box.obj', name, { resolution: 8, onProgress() {} });
      setTimeout(() => process.exit(3), 3000).unref();`;
    const { folder, list } = workspace({ ...files, 'main.mjs': script });
    expect(await start(process.execPath, ['main.mjs'], { cwd: folder }).ended).toMatchObject({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(list()).toContain('b.vdb');
  });
});
