import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { NO_RESERVE_FLAG } from '../../src/node/address-space.ts';
import { adviceWithoutGpu } from '../../src/node/gpu-advice.ts';
import { mayHaveGpu, withheldBySlurm } from '../../src/node/gpu-platform.ts';
import { GpuProcess } from '../../src/node/gpu-process.ts';
import { scatter, triangles } from '../backends/scene.ts';
import { program, start, workspace } from '../support/command.ts';
import { hasAdapter, recording } from '../support/gpu.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const dist = new URL('../../dist/', import.meta.url);
const library = new URL('node/library.mjs', dist).href;
const model = { 'box.obj': objOf(box()) };
const BAKE = ['bake', 'box.obj', '-o', 'a.vdb', '--resolution', '8'];
const script = (body) => `import { bake } from ${JSON.stringify(library)};\n${body}`;
const shell = (cwd, line, ...words) => start('sh', ['-c', line, 'sh', process.execPath, ...words], { cwd }).ended;

describe.skipIf(process.platform !== 'linux')('on Linux', () => {
  it('fails when its report cannot be written, but not when the reader has left', async () => {
    const { folder } = workspace(model);
    const full = await shell(folder, '"$@" > /dev/full', program, 'inspect', 'box.obj', '--json');
    expect([full.code, full.stderr]).toEqual([1, expect.stringContaining('standard output: the disk is full')]);
    const left = await shell(folder, '{ "$@"; echo $? >&2; } | true', program, ...BAKE, '--json', '--quiet');
    expect(left.stderr).toBe('0\n');
  });

  it('bakes under a cap on address space, and keeps its exit codes', async () => {
    const { folder, list } = workspace(model);
    const capped = (...words) => shell(folder, 'ulimit -v 8388608 && exec "$@"', program, ...words);
    expect(await capped(...BAKE, '--quiet', '--threads', '4')).toMatchObject({ code: 0, stderr: '' });
    expect(list()).toContain('a.vdb');
    expect((await capped('bake', 'gone.obj', '-o', 'b.vdb')).code).toBe(2);
  });

  it('has the library name the cap, and the flag that makes it work', async () => {
    const main = script(
      "await bake('box.obj', 'a.vdb', { resolution: 8 }).catch((error) => console.log(error.message));",
    );
    const { folder } = workspace({ ...model, 'main.mjs': main });
    const capped = (...words) => shell(folder, 'ulimit -v 8388608 && exec "$@"', ...words, 'main.mjs');
    expect((await capped()).stdout).toMatch(new RegExp(`ulimit -v caps this process at 8 GiB.*${NO_RESERVE_FLAG}`));
    expect(await capped(NO_RESERVE_FLAG)).toMatchObject({ code: 0, stdout: '' });
  });

  it.skipIf(mayHaveGpu())("keeps the drivers' chatter for doctor", async () => {
    const { folder, path } = workspace(model);
    const options = { cwd: folder, env: { ...process.env, VK_ICD_FILENAMES: path('missing.json') } };
    const { stderr } = await start(process.execPath, [program, ...BAKE, '--backend', 'gpu', '--quiet'], options).ended;
    expect(stderr).toMatch(/^error: .*no WebGPU adapter.*--backend cpu[^\n]*\n$/);
    const gpu = start(process.execPath, [program, 'doctor'], options);
    await expect.poll(() => gpu.printed.stdout).toMatch(/^Driver: .*(missing\.json|vulkan)/im);
    gpu.child.kill();
  });
});

describe.skipIf(!hasAdapter)("the GPU's process", () => {
  it('lets the library exit in the middle of a job, and ends with it', async () => {
    const main = script(`import fs from 'node:fs';
      let calls = 0;
      await bake('box.obj', 'a.vdb', { backend: 'gpu', kind: 'potential', resolution: 128, onProgress(fraction) {
        if (fraction < 0.001 || ++calls < 4) return;
        const tasks = fs.existsSync('/proc/self/task') ? fs.readdirSync('/proc/self/task') : [];
        const lists = tasks.map((task) => '/proc/self/task/' + task + '/children').filter(fs.existsSync);
        console.log(lists.map((list) => fs.readFileSync(list, 'utf8')).join('').trim());
        process.exit(7);
      } });`);
    const { folder, list } = workspace({ ...model, 'main.mjs': main });
    const { code, stdout, stderr } = await start(process.execPath, ['main.mjs'], { cwd: folder }).ended;
    expect([code, stderr, list()]).toEqual([7, '', ['box.obj', 'main.mjs']]);
    const stat = `/proc/${stdout.trim() || 'none'}/stat`;
    await expect
      .poll(() => !existsSync(stat) || /\) Z /.test(readFileSync(stat, 'utf8')), { timeout: 20_000 })
      .toBe(true);
  });

  it('fails one call when it dies, and serves the next', async () => {
    const gpu = new GpuProcess(dist, true);
    const backend = await gpu.backend();
    const nearest = (task = recording().task) => backend.nearest(triangles, scatter(64), Infinity, task);
    const { task, counts } = recording();
    const expected = await nearest(task);
    expect(counts.gpuDispatches).toBe(1);
    const [lost] = await Promise.all([nearest().catch((error) => error), gpu.close()]);
    expect(lost).toMatchObject({ name: 'GpuFailure', message: expect.stringContaining('stopped') });
    expect(await nearest()).toEqual(expected);
    await gpu.close();
  });

  it('is named in the report only if it did some of the work', async () => {
    const graph = {
      version: 1,
      nodes: {
        in: { type: 'import', parameters: { path: 'box.obj' } },
        out: { type: 'export-geometry', parameters: { path: 'a.stl' } },
      },
      links: [{ from: { node: 'in', socket: 'geometry' }, to: { node: 'out', socket: 'geometry' } }],
    };
    const { windvox } = workspace({ ...model, 'copy.windvox.json': JSON.stringify(graph) });
    const used = async (words) => JSON.parse((await windvox([...words, '--backend', 'gpu', '--json'])).stdout).backend;
    expect([await used(['run', 'copy.windvox.json']), await used(BAKE)]).toEqual(['cpu', 'gpu']);
  });
});

it('aborts a waiting call while the one ahead runs on', async () => {
  const { bake } = await import(library);
  const { path } = workspace(model);
  const [ahead, behind] = [new AbortController(), new AbortController()];
  const slow = { kind: 'potential', method: 'exact', resolution: 256, threads: 1 };
  const order = [];
  const call = (name, options) =>
    bake(path('box.obj'), path(name), { ...slow, ...options }).catch(() => order.push(name));
  const first = call('a.vdb', { signal: ahead.signal, onProgress: () => behind.abort() });
  await call('b.vdb', { signal: behind.signal });
  ahead.abort();
  await first;
  expect(order).toEqual(['b.vdb', 'a.vdb']);
});

it.each([
  [{}, false],
  [{ SLURM_JOB_ID: '7' }, true],
  [{ SLURM_JOB_ID: '7', SLURM_GPUS_ON_NODE: '0' }, true],
  [{ SLURM_JOB_ID: '7', SLURM_JOB_GPUS: '0' }, false],
  [{ SLURM_JOB_ID: '7', SLURM_STEP_GPUS: '1,2' }, false],
])('with %j, Slurm withholds the GPU: %s', (env, withheld) => expect(withheldBySlurm(env)).toBe(withheld));

it.each([
  [{ loadError: "Cannot find package 'webgpu' imported from x" }, /--omit=optional/],
  [{ loadError: "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found" }, /Rocky 9/],
  [{ loadError: 'dlopen(dawn.node): Symbol not found', platform: 'darwin' }, /macOS 26/],
  [{ loadError: 'The specified module could not be found.', platform: 'win32' }, /Visual C\+\+/],
  [{ hasVulkanLoader: false }, /libvulkan1/],
  [{ withheldBySlurm: true, mayHaveGpu: false }, /Slurm gave this job no GPU/],
])('doctor names the cause of %j', (facts, cause) => {
  const usual = { platform: 'linux', mayHaveGpu: true, hasVulkanLoader: true, hasSoftwareAdapter: true };
  expect(adviceWithoutGpu({ ...usual, ...facts }).slice(1)).toEqual([expect.stringMatching(cause)]);
});
