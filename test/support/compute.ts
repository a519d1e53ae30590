import { afterAll } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { createCpuCompute } from '../../src/cpu/compute.ts';
import { withAdvice } from '../../src/graph/recipes/flags.ts';
import { createPool } from './pool.ts';

/** The CPU back end, for the length of a test file. */
export function cpuCompute(threads = 2) {
  const pool = createPool(threads);
  afterAll(() => pool.dispose());
  return createCpuCompute(pool);
}

export function recordingTask() {
  const record = { warnings: [], facts: {}, counts: {} };
  const task = createTask({
    onWarning: (message, remedy) => record.warnings.push(withAdvice({ message, remedy })),
    onState: (name, value) => (record.facts[name] = value),
    onCount: (name, amount) => (record.counts[name] = (record.counts[name] ?? 0) + amount),
  });
  return { task, ...record };
}
