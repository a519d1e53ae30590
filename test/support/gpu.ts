import { createTask } from '../../src/core/task.ts';
import { createGpuBackend } from '../../src/gpu/backend.ts';
import { findSwiftShader, mayHaveGpu, nodeGpu } from '../../src/node/gpu-platform.ts';
import { available } from './tools.ts';

/** For `describe.skipIf`. Without a GPU, the shaders run on the SwiftShader that comes with Chromium. */
export const hasAdapter = mayHaveGpu() || Boolean(findSwiftShader()) || available('chromium', 'chromium', '--version');

/** The real back end. `onDevice` sees each device as it is opened, and may tamper with it. */
export async function openGpu({ onDevice = () => {}, ...options } = {}) {
  const gpu = await nodeGpu({ allowSoftware: true });
  async function requestAdapter(wishes) {
    const adapter = await gpu.requestAdapter(wishes);
    const { info, limits, features } = adapter;
    async function requestDevice(needs) {
      const device = await adapter.requestDevice(needs);
      onDevice(device);
      return device;
    }
    return { info, limits, features, requestDevice };
  }
  return createGpuBackend({ requestAdapter }, { allowSoftware: true, ...options });
}

/** A task that keeps its counts and warnings. */
export function recording(listener = {}) {
  const counts = {};
  const warnings = [];
  const onCount = (name, amount) => (counts[name] = (counts[name] ?? 0) + amount);
  return { counts, warnings, task: createTask({ onCount, onWarning: (text) => warnings.push(text), ...listener }) };
}
