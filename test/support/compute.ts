import { afterAll } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { createCpuBackend } from '../../src/cpu/backend.ts';
import { createMeshKernels } from '../../src/cpu/mesh/kernels.ts';
import { createVoxelKernels } from '../../src/cpu/voxels/kernels.ts';
import { createPool } from './pool.ts';

/** The CPU back end, for the length of a test file. */
export function cpuCompute(threads = 2) {
  const pool = createPool(threads);
  afterAll(() => pool.dispose());
  const mesh = createMeshKernels(pool);
  return { backend: createCpuBackend(pool, mesh), mesh, voxels: createVoxelKernels(pool), shortcuts: true };
}

export function recordingTask() {
  const record = { warnings: [], facts: {}, counts: {} };
  const task = createTask({
    onWarning: (message) => record.warnings.push(message),
    onState: (name, value) => (record.facts[name] = value),
    onCount: (name, amount) => (record.counts[name] = (record.counts[name] ?? 0) + amount),
  });
  return { task, ...record };
}
