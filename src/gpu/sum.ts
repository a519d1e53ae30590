import potential from '../../shaders/kernels/potential.wgsl?raw';
import smoothDistance from '../../shaders/kernels/smooth-distance.wgsl?raw';
import windingPoints from '../../shaders/kernels/winding-points.wgsl?raw';
import windingTriangles from '../../shaders/kernels/winding-triangles.wgsl?raw';
import winding from '../../shaders/kernels/winding.wgsl?raw';
import exact from '../../shaders/methods/exact.wgsl?raw';
import sumCode from '../../shaders/sum.wgsl?raw';
import tileCode from '../../shaders/tile.wgsl?raw';
import type { Task } from '../core/task.ts';
import type { Kernel, Sources, Sums, SumSettings } from '../summation/backend.ts';
import { floatBits, type Session } from './session.ts';
import { countOf } from './split.ts';

const kernels = {
  potential: { code: potential, floats: 4 },
  'smooth-distance': { code: smoothDistance, floats: 4 },
  winding: { code: winding + windingPoints, floats: 8 },
  triangles: { code: winding + windingTriangles, floats: 12 },
};

const PASS_SOURCES = 2 ** 15;

function pack(sources: Sources, floats: number): Float32Array {
  const out = new Float32Array(floats * countOf(sources));
  for (let i = 0; i < countOf(sources); i++) {
    for (let axis = 0; axis < 3; axis++) {
      if (sources.kind === 'triangles') {
        for (let k = 0; k < 3; k++)
          out[12 * i + 4 * k + axis] = sources.positions[3 * sources.triangles[3 * i + k] + axis];
      } else {
        out[floats * i + axis] = sources.positions[3 * i + axis];
        out[floats * i + 3] = sources.masses[i];
        if (floats === 8 && sources.normals) out[8 * i + 4 + axis] = sources.masses[i] * sources.normals[3 * i + axis];
      }
    }
  }
  return out;
}

export async function sum(
  { device, residents, tiles }: Session,
  sources: Sources,
  kernel: Kernel,
  _settings: SumSettings,
  queries: Float32Array,
  task: Task,
): Promise<Sums> {
  const name = sources.kind === 'triangles' ? 'triangles' : kernel.name;
  const { code, floats } = kernels[name];
  const pipeline = await device.pipeline({ label: `exact ${name}`, code: tileCode + sumCode + code + exact });
  const resident = await residents.get(
    sources,
    { name, bytesPerSource: 4 * floats, build: (part) => ({ arrays: [pack(part, floats)], size: countOf(part) }) },
    task,
  );
  const parameter = floatBits(kernel.name === 'smooth-distance' ? kernel.sharpness : kernel.softening);
  const passes = resident.parts.flatMap(({ buffers, size }) =>
    Array.from({ length: Math.max(1, Math.ceil(size / PASS_SOURCES)) }, (_, i) => ({
      settings: Uint32Array.of(parameter, i * PASS_SOURCES, Math.min(size, (i + 1) * PASS_SOURCES), 0, 0, 0, 0),
      buffers,
    })),
  );
  return tiles.run({ pipeline, passes, pace: resident.paceOf('exact'), withErrors: false }, queries, task);
}
