import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { inputExtensions } from '../../src/formats/read/formats.ts';
import { available } from '../support/tools.ts';
import { png, quarters } from './colours.ts';
import { boxGlb, squareDocument, writeGlb } from './gltf-writer.ts';
import * as files from './files.ts';

const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'";

async function serveWorker() {
  const input = fileURLToPath(new URL('worker.ts', import.meta.url));
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      modulePreload: false,
      assetsInlineLimit: 0,
      rolldownOptions: { input, output: { entryFileNames: 'worker.js' } },
    },
  });
  const server = createServer((request, response) => {
    const code = output.find(({ fileName }) => `/${fileName}` === request.url)?.code;
    response.writeHead(200, {
      'Content-Type': code ? 'text/javascript' : 'text/html',
      'Content-Security-Policy': POLICY,
    });
    response.end(code);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

it.skipIf(!available('chromium', 'chromium', '--version'))(
  'reads every format in a browser worker under a strict policy, as in Node',
  async () => {
    const samples = {
      'a.obj': Buffer.from(`\uFEFF${files.obj}f 1 2 3 4 8\n`, 'utf16le'),
      'a.stl': files.binaryStl(),
      'a.ply': files.binaryPly(),
      'a.off': files.off,
      'a.npy': files.npy('<f8', '(8, 3)', files.points.flat()),
      'a.gltf': files.gltf(),
      'draco.glb': await boxGlb('draco'),
      'meshopt.glb': await boxGlb('meshopt'),
      'a.fbx': files.fixture('blender.fbx'),
      'a.3mf': files.threeMf(),
      // LAS is told from LAZ by its header.
      'a.las': files.fixture('../scans/format-3.laz'),
      'a.laz': files.fixture('../scans/format-7.laz'),
      'a.pcd': `FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 8\nHEIGHT 1\nPOINTS 8\nDATA ascii\n${files.lines(files.points)}`,
      'a.usd': files.usda(),
      'a.usda': files.fixture('scene.usda'),
      'a.usdc': files.fixture('scene.usdc'),
      'a.usdz': files.fixture('referencing.usdz'),
      ...Object.fromEntries(
        ['xyz', 'pts', 'csv', 'tsv', 'txt', 'asc'].map((extension) => [`a.${extension}`, files.lines(files.points)]),
      ),
    };
    const images = ['.jpg', '.webp', '.tga', '-etc1s.ktx2', '-uastc.ktx2'].map((end) =>
      files.fixture(`quarters${end}`),
    );
    for (const [i, image] of [
      quarters,
      png([Array.from({ length: 70_000 }, (_, x) => [x % 7, 0, 0])]),
      ...images,
    ].entries())
      samples[`image${i}.glb`] = await writeGlb(squareDocument(image).document);
    expect(new Set(Object.keys(samples).map((name) => name.split('.')[1]))).toEqual(new Set(inputExtensions));
    const url = await serveWorker();
    const browser = await chromium.launch({
      executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(url);
    const worker = await page.evaluateHandle(() => new Worker('/worker.js', { type: 'module' }));
    for (const [name, content] of Object.entries(samples)) {
      const result = await worker.evaluate(
        (thread, message) =>
          new Promise((resolve, reject) => {
            thread.onmessage = ({ data }) => resolve(data);
            thread.onerror = reject;
            thread.postMessage(message);
          }),
        { name, bytes: [...files.bytesOf(content)] },
      );
      const { positions, triangles, materials } = await files.read(name, content, { colour: true });
      const texels = [...(materials?.[0].texture?.image.texels.slice(-4096) ?? [])];
      expect(texels.length > 0, name).toBe(name.startsWith('image'));
      expect(result, name).toEqual({
        positions: Array.from(positions, (x) => expect.closeTo(x, 9)),
        triangles: [...triangles],
        texels,
      });
    }
  },
);
