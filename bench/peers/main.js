// Whole-process time and memory beside other libraries, in turn, on the same cores.
//   npm run bench [-- MESH.obj ...] [--only LIBRARY,...] [--inputs NAME,...] [--sizes 512,...] [--install-system-packages]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { INSTALL_FLAG, installAndBuild, installSystemPackages, succeeds } from '../../scripts/set-up.js';
import { root } from '../../scripts/tools.js';
import { makeInputs } from './inputs.js';

/** @typedef {{ seconds: number, megabytes: number, output: string }} Run */

const jobs = [
  { title: 'Level set at 512', job: 'level-set', size: '512', peers: ['OpenVDB'] },
  { title: 'Level set at 1024', job: 'level-set', size: '1024', peers: ['OpenVDB'] },
  { title: 'Occupancy at 256', job: 'occupancy', size: '256', peers: ['libigl'] },
  { title: 'Dense SDF at 128', job: 'sdf', size: '128', peers: ['libigl', 'MeshLib', 'Warp'] },
  { title: '4M scattered queries', job: 'points', size: '', peers: ['libigl'] },
];
const pythonPackages = { libigl: ['libigl', 'scipy'], MeshLib: ['meshlib'], Warp: ['warp-lang'] };
const condaPackages = ['python=3.12', 'openvdb=13', 'numpy'];
/** Sides may differ at the surface and near a hole's cap, where libigl's sum is approximate. */
const AGREEMENT = 0.95;

const folder = join(root, 'output/bench/peers');
const [parsed, points] = [join(folder, 'parsed.npz'), join(folder, 'points.npy')];
/** @type {(name: string) => string} */
const script = (name) => join(root, 'bench/peers', name);
/** @type {(library: string) => string} */
const homeOf = (library) => join(root, '.cache/peers', library);
const vdbPython = join(homeOf('OpenVDB'), 'bin/python');

/**
 * @param {string[]} command
 * @param {string} [library] Whose Python packages the command sees.
 * @returns {Run}
 */
function measure(command, library) {
  const memory = join(folder, 'memory.txt');
  const env = { ...process.env, PYTHONPATH: library ? homeOf(library) : '', PYTHONDONTWRITEBYTECODE: '1' };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('time', ['-f', '%M', '-o', memory, ...command], {
    env,
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return { seconds, megabytes: Number(readFileSync(memory, 'utf8')) / 1024, output: stdout };
}

/**
 * The median of three runs, or one that is long enough to stand alone.
 * @param {string[]} command
 * @param {string} [library]
 * @returns {Run}
 */
function typicalRun(command, library) {
  const first = measure(command, library);
  if (first.seconds > 2) return first;
  return [first, measure(command, library), measure(command, library)].sort((a, b) => a.seconds - b.seconds)[1];
}

/**
 * @param {string} library
 * @param {string[]} words
 * @returns {Run}
 */
function runPeer(library, words) {
  const command = [library === 'OpenVDB' ? vdbPython : 'python3', script('peer.py'), library, ...words];
  return typicalRun(command, library);
}

/** @returns {string[]} The peers that are there. */
function installPeers() {
  const missing = installSystemPackages(['time']);
  if (missing.length > 0) throw new Error(`The benchmark needs the Debian package time; ${INSTALL_FLAG} installs it`);
  const create = ['create', '-y', '-q', '-p', homeOf('OpenVDB'), '-c', 'conda-forge', ...condaPackages];
  if (!existsSync(vdbPython) && !succeeds('micromamba', create))
    throw new Error('The benchmark needs micromamba, to install OpenVDB from conda-forge');
  const installed = Object.entries(pythonPackages).filter(
    ([library, names]) =>
      existsSync(homeOf(library)) ||
      succeeds('python3', ['-m', 'pip', 'install', '-q', '--target', homeOf(library), ...names]),
  );
  for (const library of Object.keys(pythonPackages))
    if (!existsSync(homeOf(library))) console.log(`${library} did not install, and is left out.`);
  return ['OpenVDB', ...installed.map(([library]) => library)];
}

/**
 * @param {string} input
 * @param {{ job: string, size: string }} job
 * @param {string} output
 * @returns {Run}
 */
function runOurs(input, { job, size }, output) {
  const words =
    job === 'points'
      ? ['query', input, '--at', points, '--field', 'winding']
      : ['bake', input, '--resolution', size, '--kind', job === 'occupancy' ? job : 'sdf'];
  const command = [
    process.execPath,
    join(root, 'dist/node/windvox.js'),
    ...words,
    '--backend',
    'cpu',
    '--json',
    '-o',
    output,
  ];
  return typicalRun(command);
}

/**
 * @param {Run} run
 * @returns {string}
 */
function stagesOf({ seconds, output }) {
  const { total: _, ...stages } = JSON.parse(output).seconds;
  const rest = seconds - Object.values(stages).reduce((sum, part) => sum + part, 0);
  const shown = Object.entries({ 'start and exit': rest, ...stages }).filter(([, part]) => part > 0.03 * seconds);
  return shown.map(([stage, part]) => `${stage} ${Math.round((100 * part) / seconds)}%`).join(', ');
}

const { values, positionals } = parseArgs({
  options: {
    only: { type: 'string' },
    inputs: { type: 'string' },
    sizes: { type: 'string' },
    'install-system-packages': { type: 'boolean' },
  },
  allowPositionals: true,
});
installAndBuild();
mkdirSync(folder, { recursive: true });
const peers = installPeers().filter((library) => !values.only || values.only.split(',').includes(library));
const stages = [];
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log('| Input | Job | Ours | Peer | Our speed | Our memory | Same inside |\n|---|---|---|---|---|---|---|');
for (const input of makeInputs(folder, positionals, values.inputs?.split(','))) {
  measure(['python3', script('prepare.py'), input.path, parsed, points], 'libigl');
  for (const { title, job, size, peers: able } of jobs) {
    if (values.sizes && !values.sizes.split(',').includes(size)) continue;
    if (!able.some((library) => peers.includes(library))) continue;
    const [ourFile, theirFile] = ['ours', 'theirs'].map((name) =>
      join(folder, name + (job === 'level-set' ? '.vdb' : '.npy')),
    );
    const ours = runOurs(input.path, { job, size }, ourFile);
    stages.push(`| ${input.name} | ${title} | ${JSON.parse(ours.output).method} | ${stagesOf(ours)} |`);
    const start = `| ${input.name} | ${title} | ${ours.seconds.toFixed(2)} s, ${ours.megabytes.toFixed(0)} MB`;
    const rivals = able.filter(
      (library) => peers.includes(library) && (!input.scan || job === 'occupancy' || job === 'points'),
    );
    if (rivals.length === 0) console.log(`${start} | none | | | |`);
    for (const library of rivals) {
      // Warp compiles its kernel on first use, and keeps it.
      if (library === 'Warp') runPeer(library, [job, parsed, '2', theirFile]);
      const theirs = runPeer(library, [job, parsed, size || points, theirFile]);
      const overlap = Number(measure([vdbPython, script('overlap.py'), job, ourFile, theirFile]).output);
      // A flood fill from outside loses the inside of anything that is not closed, and no peer thickens sheets.
      const differs = !(overlap >= AGREEMENT) && !input.sheets && (input.closed || library !== 'OpenVDB');
      if (differs) process.exitCode = 1;
      const ratios = `${(theirs.seconds / ours.seconds).toFixed(1)}× | ${(ours.megabytes / theirs.megabytes).toFixed(2)}×`;
      console.log(`${start} | ${library} | ${ratios} | ${(100 * overlap).toFixed(1)}%${differs ? ' DIFFERS' : ''} |`);
    }
  }
}
console.log(`\n| Input | Job | Method | Our time by stage |\n|---|---|---|---|\n${stages.join('\n')}`);
