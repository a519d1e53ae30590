import { afterAll, beforeAll, describe } from 'vitest';
import { createCpuBackend } from '../../src/cpu/backend.ts';
import { createMeshKernels } from '../../src/cpu/mesh/kernels.ts';
import { hasAdapter, openGpu } from '../support/gpu.ts';
import { createPool } from '../support/pool.ts';

const backends = {
  cpu() {
    const pool = createPool();
    return createCpuBackend(pool, createMeshKernels(pool));
  },
  gpu: hasAdapter && (() => openGpu()),
};

/** Declares the same tests for each back end. They get it as `the.backend`. */
export function onEachBackend(declare) {
  for (const [name, open] of Object.entries(backends)) {
    describe.skipIf(!open)(name, () => {
      const the = {};
      beforeAll(async () => void (the.backend = await open()));
      afterAll(() => the.backend.dispose());
      declare(the);
    });
  }
}
