// Whole-process time and memory of a scan's solid at 512, beside Open3D's Poisson reconstruction at the same depth.
//   node bench/scans.js [--points 250000,1000000,10000000] [--peer-seconds 180] [--python PYTHON_WITH_OPEN3D]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { succeeds } from '../scripts/set-up.js';
import { root } from '../scripts/tools.js';
import { measureWindvox } from './measure.js';

const { values } = parseArgs({
  options: {
    points: { type: 'string', default: '250000,1000000,10000000' },
    'peer-seconds': { type: 'string', default: '180' },
    python: { type: 'string' },
  },
});
const peerSeconds = Number(values['peer-seconds']);
const folder = join(root, 'output/bench/scans');
const packages = join(root, '.cache/peers/Open3D');

/** Depth 9 is 512 cells across. Open3D ends with a mesh, and is not asked to write it. */
const POISSON = `
import open3d, re, resource, sys
mesh, _ = open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(open3d.io.read_point_cloud(sys.argv[1]), depth=9)
assert len(mesh.triangles) > 0
status = open('/proc/self/status').read() if sys.platform == 'linux' else ''
peak = re.search(r'VmHWM:\\s*(\\d+)', status)
print(peak[1] if peak else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)`;

/**
 * Writes seeded random points, with normals, of the bumpy ball r = 1 + 0.1 sin 6x sin 6y sin 6z.
 * @param {number} count
 * @returns {void}
 */
function writeScan(count) {
  let state = 1;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const rows = new Float32Array(6 * count);
  for (let at = 0; at < rows.length; at += 6) {
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    const way = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    const sines = way.map((part) => Math.sin(6 * part));
    const radius = 1 + 0.1 * sines[0] * sines[1] * sines[2];
    const slope = way.map(
      (part, axis) => (0.6 * Math.cos(6 * part) * sines[(axis + 1) % 3] * sines[(axis + 2) % 3]) / radius,
    );
    const outward = 1 + slope[0] * way[0] + slope[1] * way[1] + slope[2] * way[2];
    const normal = way.map((part, axis) => outward * part - slope[axis]);
    const length = Math.hypot(...normal);
    for (let axis = 0; axis < 3; axis++) {
      rows[at + axis] = radius * way[axis];
      rows[at + 3 + axis] = normal[axis] / length;
    }
  }
  const properties = ['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}\n`).join('');
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${count}\n${properties}end_header\n`;
  writeFileSync(join(folder, 'scan.ply'), Buffer.concat([Buffer.from(header), Buffer.from(rows.buffer)]));
}

/** @returns {{ seconds: number, megabytes: number } | undefined} Nothing, if it ran out of time. */
function measurePoisson() {
  const env = { ...process.env, PYTHONPATH: values.python ? '' : packages };
  const start = performance.now();
  const run = spawnSync(values.python ?? 'python3', ['-c', POISSON, 'scan.ply'], {
    cwd: folder,
    env,
    encoding: 'utf8',
    timeout: 1000 * peerSeconds,
  });
  if (run.error && 'code' in run.error && run.error.code === 'ETIMEDOUT') return undefined;
  if (run.status !== 0) throw new Error(`Open3D failed: ${run.stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(run.stdout.trim().split('\n').at(-1)) / 1024,
  };
}

if (
  !values.python &&
  !existsSync(packages) &&
  !succeeds('python3', ['-m', 'pip', 'install', '-q', '--target', packages, 'open3d'])
)
  throw new Error('Open3D did not install; give --python a Python that has it');
mkdirSync(folder, { recursive: true });
console.log(`${cpus()[0].model}, ${availableParallelism()} threads\n`);
console.log('| Points | Windvox | Estimating normals too | Open3D | Open3D / Windvox |\n|--:|--:|--:|--:|--:|');
for (const count of values.points.split(',').map(Number)) {
  writeScan(count);
  const bake = ['bake', 'scan.ply', '-o', 'scan.vdb', '--resolution', '512', '--backend', 'cpu'];
  const ours = measureWindvox(folder, bake);
  const estimating = measureWindvox(folder, [...bake, '--estimate-normals']);
  const peer = measurePoisson();
  const cells = [ours, estimating, peer].map((run) =>
    run ? `${run.seconds.toFixed(1)} s, ${run.megabytes.toFixed(0)} MB` : `stopped at ${peerSeconds} s`,
  );
  const ratio = `${peer ? '' : 'over '}${((peer?.seconds ?? peerSeconds) / ours.seconds).toFixed(1)}×`;
  console.log(`| ${count.toLocaleString('en')} | ${cells.join(' | ')} | ${ratio} |`);
}
rmSync(folder, { recursive: true });
