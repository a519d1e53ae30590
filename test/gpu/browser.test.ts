import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { methods } from '../../src/compute/backend.ts';
import { referenceSum } from '../../src/summation/reference.ts';
import { errorsOf, scatter, settings, triangles } from '../backends/scene.ts';
import { available } from '../support/tools.ts';

/** WebGPU needs a secure context, which loopback is. */
async function serveWorker() {
  const lib = { entry: join(import.meta.dirname, 'browser-worker.ts'), formats: ['es'] };
  const [{ output }] = await build({ configFile: false, logLevel: 'warn', build: { write: false, lib } });
  const server = createServer(({ url }, response) => {
    response.setHeader('Content-Type', url === '/' ? 'text/html' : 'text/javascript');
    response.end(url === '/' ? '' : output[0].code);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

test.skipIf(!available('chromium', 'chromium', '--version'))('the back end runs in a browser’s worker', async () => {
  const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const browser = await chromium.launch({ executablePath: paths.find(existsSync), args: ['--enable-unsafe-webgpu'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await serveWorker());

  const sources = { ...triangles, triangles: Uint32Array.of(0, 0, 0, ...triangles.triangles) };
  const kernel = { name: 'winding', softening: 0 };
  const queries = scatter(100);
  const allSettings = methods.map((method) => ({ ...settings, method, order: 2 }));
  const { error, sums, distances } = await page.evaluate(
    (job) =>
      new Promise((resolve) => {
        const worker = new Worker('worker.js', { type: 'module' });
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage(job);
      }),
    { sources, kernel, allSettings, queries },
  );

  expect(error).toBeUndefined();
  expect(sums).toHaveLength(methods.length);
  for (const values of sums) expect(errorsOf(values, referenceSum(sources, kernel, queries)).mean).toBeLessThan(3e-4);
  expect([...distances]).toEqual([0]);
});
