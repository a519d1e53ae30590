// The worker that browser.test.ts runs in Chromium.
import { createTask } from '../../src/core/task.ts';
import { createGpuBackend } from '../../src/gpu/backend.ts';

async function answer({ sources, kernel, allSettings, queries }) {
  const backend = await createGpuBackend(navigator.gpu, { allowSoftware: true });
  const sums = [];
  for (const settings of allSettings) sums.push(await backend.sum(sources, kernel, settings, queries, createTask()));
  const distances = await backend.nearest(sources, sources.positions.slice(0, 3), Infinity, createTask());
  return { sums: sums.map(({ values }) => values), distances };
}

onmessage = async ({ data }) => postMessage(await answer(data).catch((error) => ({ error: error.stack })));
