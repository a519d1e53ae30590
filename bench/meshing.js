// What crisp, light meshes cost beside the bake itself, and beside MeshLib's rebuild with its sharpening and decimation.
//   node bench/meshing.js [MESH.obj ...] [--resolution 256] [--runs 3]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { dragon, objText, withHoles } from '../scripts/sample-meshes.js';
import { succeeds } from '../scripts/set-up.js';
import { root } from '../scripts/tools.js';
import { measureWindvox, median } from './measure.js';

const folder = join(root, 'output/bench/meshing');
const meshLib = join(root, '.cache/peers/MeshLib');

/**
 * A tilted gear: flat faces and creases, as in a CAD part.
 * @returns {import('../scripts/sample-meshes.js').Mesh}
 */
function gear() {
  const count = 96;
  const positions = [-0.2, 0.2].flatMap((z) =>
    Array.from({ length: count + 1 }, (_, n) => {
      const radius = n === count ? 0 : n & 2 ? 0.85 : 1;
      const [x, y] = [Math.cos, Math.sin].map((wave) => radius * wave((2 * Math.PI * n) / count));
      return [x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z];
    }),
  );
  const top = count + 1;
  const cells = Array.from({ length: count }, (_, n) => [n, (n + 1) % count]).flatMap(([a, b]) => [
    [count, b, a],
    [top + count, top + a, top + b],
    [a, b, top + b],
    [a, top + b, top + a],
  ]);
  return { positions, cells };
}

/** @returns {[name: string, path: string][]} */
function standardInputs() {
  const meshes = { gear: gear(), dragon: dragon(3), 'dragon with holes': withHoles(dragon(3), 12, 0.03) };
  return Object.entries(meshes).map(([name, mesh], index) => {
    writeFileSync(join(folder, `${index}.obj`), objText(mesh));
    return [name, join(folder, `${index}.obj`)];
  });
}

/**
 * @param {string} input
 * @returns {number} Seconds.
 */
function rebuild(input) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    'python3',
    [join(root, 'bench/peers/rebuild.py'), input, resolution, 'theirs.stl'],
    {
      cwd: folder,
      env: { ...process.env, PYTHONPATH: meshLib, PYTHONDONTWRITEBYTECODE: '1' },
      encoding: 'utf8',
    },
  );
  if (status !== 0) throw new Error(`MeshLib failed: ${stderr}`);
  return (performance.now() - start) / 1000;
}

/** @type {(name: string) => number} */
const trianglesIn = (name) => (statSync(join(folder, name)).size - 84) / 50;

const { values, positionals } = parseArgs({
  options: { resolution: { type: 'string', default: '256' }, runs: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const { resolution } = values;
mkdirSync(folder, { recursive: true });
const hasPeer =
  existsSync(meshLib) || succeeds('python3', ['-m', 'pip', 'install', '-q', '--target', meshLib, 'meshlib']);
if (!hasPeer) console.log('MeshLib did not install, and is left out.');
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}, resolution ${resolution}\n`,
);
console.log(
  '| Input | To .vdb | To .stl | Meshing over the bake | Triangles | Our speed over MeshLib | Its triangles |',
);
console.log('|---|--:|--:|--:|--:|--:|--:|');
const inputs = positionals.length > 0 ? positionals.map((path) => [basename(path), resolve(path)]) : standardInputs();
for (const [name, input] of inputs) {
  const [volume, mesh] = ['ours.vdb', 'ours.stl'].map((output) => {
    const words = ['bake', input, '--resolution', resolution, '--backend', 'cpu', '-o', output];
    return median(Array.from({ length: Number(values.runs) }, () => measureWindvox(folder, words).seconds));
  });
  const theirs = hasPeer ? `${(rebuild(input) / mesh).toFixed(1)}× | ${trianglesIn('theirs.stl')}` : ' | ';
  const ours = `${volume.toFixed(2)} s | ${mesh.toFixed(2)} s | ${(mesh / volume - 1).toFixed(1)}× | ${trianglesIn('ours.stl')}`;
  console.log(`| ${name} | ${ours} | ${theirs} |`);
}
