import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { available } from '../support/tools.ts';
import { startSlurm, withDaemons } from './slurm-cluster.ts';
import { boxes, boxObj, createStudio } from './studio.ts';

const hasSlurm = Object.entries({
  slurmctld: 'slurmctld',
  slurmd: 'slurmd',
  'slurm-client': 'sbatch',
  munge: 'munged',
  iproute2: 'ss',
}).every(([debianPackage, command]) =>
  available(debianPackage, 'env', `PATH=${withDaemons}`, 'sh', '-c', `command -v ${command}`),
);

describe.skipIf(!hasSlurm)('on a real Slurm', () => {
  let slurm;
  beforeAll(async () => (slurm = await startSlurm()));
  afterAll(() => slurm?.stop());

  it('the test cluster listens on loopback alone', () => {
    expect(slurm.listening()).toEqual([expect.stringMatching(/^127\./), expect.stringMatching(/^127\./)]);
  });

  it('a job array bakes the files as they were listed, with the threads that it was given', async () => {
    const odd = "it's $(touch planted) 100%a";
    const studio = createStudio({ ...boxes(4), [`in/${odd}.obj`]: boxObj(9) }, slurm.settings);
    const words = ['in', '--resolution', '12'];
    studio.batch(...words, '-o', 'here/{name}.vdb');
    const options = [
      '--slurm-tasks',
      '2',
      '--slurm-option=--hold',
      '--slurm-option=--cpus-per-task=3',
      '--report',
      `${odd}.json`,
    ];
    const { status, report } = studio.batch(...words, '-o', `${odd}/{name}.vdb`, '--slurm', ...options);
    expect([status, report.tasks]).toEqual([0, 2]);
    studio.write('in/a latecomer.obj', boxObj(2));
    slurm.ask('scontrol', 'release', report.job);
    await slurm.drained();

    expect(studio.visible(odd)).toEqual(studio.visible('here'));
    const reports = [1, 2].map((task) => JSON.parse(fs.readFileSync(studio.at(`${odd}.${task}.json`), 'utf8')));
    expect(reports.map(({ baked }) => baked)).toEqual([3, 2]);
    expect(reports[0].files[0].device).toMatch(/\b3 threads/);
    expect(fs.readFileSync(`${report.logs}/${report.job}_2.log`, 'utf8')).toContain('2 baked');
    expect(fs.existsSync(studio.at('planted'))).toBe(false);
    expect(studio.batch(...words, '-o', `${odd}/{name}.vdb`).report).toMatchObject({ baked: 1, skipped: 5 });
  });

  it('a job array bakes one Zarr volume, with no more tasks than windows, and takes up what is there', () => {
    const studio = createStudio({ 'rod.obj': boxObj(200) }, slurm.settings);
    const bake = (...words) => studio.windvox('bake', 'rod.obj', '--resolution', '600', '--json', ...words);
    bake('-o', 'whole.zarr');
    bake('-o', "it's.zarr", '--shard', '1/3');
    const { status, report } = bake('-o', "it's.zarr", '--slurm', '--slurm-option=--wait');
    expect([status, report.tasks]).toEqual([0, 3]);
    expect(studio.snapshot("it's.zarr")).toEqual(studio.snapshot('whole.zarr'));
  });

  it('a job array bakes frames on one grid', () => {
    const studio = createStudio({ 'a.0001.obj': boxObj(1), 'a.0002.obj': boxObj(5) }, slurm.settings);
    const bake = (...words) =>
      studio.windvox('bake', 'a.{frame}.obj', '--frames', '1-2', '--resolution', '12', ...words);
    bake('-o', 'here/{frame}.vdb');
    expect(bake('-o', 'there/{frame}.vdb', '--slurm', '--slurm-option=--wait').status).toBe(0);
    expect(studio.visible('there')).toEqual(studio.visible('here'));
  });

  it('--wait passes a failure on, and a refusal is explained', () => {
    const studio = createStudio({ ...boxes(1), 'in/bad.obj': 'v 1\n' }, slurm.settings);
    const submit = (option) =>
      studio.batch('in', '-o', 'out/{name}.vdb', '--resolution', '8', '--slurm', `--slurm-option=${option}`);
    expect(submit('--partition=none')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Slurm took no job.*partition/),
    });
    expect(submit('--wait')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a task of Slurm job \d+ failed/),
    });
    expect(Object.keys(studio.visible('out'))).toEqual(['box0.vdb']);
  });
});

it('says so when there is no sbatch', () => {
  const { status, stderr } = createStudio(boxes(1), { PATH: '/nowhere' }).batch(
    'in',
    '-o',
    'out/{name}.vdb',
    '--slurm',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("needs Slurm's sbatch")]);
});
