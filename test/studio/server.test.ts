import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startStudio } from '../../src/cli/studio/studio.ts';
import { createTask } from '../../src/core/task.ts';
import { createHostFiles } from '../../src/renderer/host/host-files.ts';
import { builtPage, folderWith, naming } from './folder.ts';

async function open() {
  const at = folderWith({
    ...builtPage,
    'work/a.windvox.json': naming(['../meshes/ä b.obj', 'scene.gltf', '../private.key'], ['../out/a.npy', '../a.sh']),
    'work/scene.gltf': '{}',
    'work/data/scene.bin': 'buffer',
    'work/other.obj': 'private',
    'work/notes.json': 'private',
    'meshes/ä b.obj': 'v 0 0 0',
    'meshes/other.bin': 'private',
    'out/a.npy': 'earlier',
    'private.key': 'private',
  });
  const studio = await startStudio({ dist: at('dist'), graph: at('work/a.windvox.json'), port: 0 });
  onTestFinished(() => studio.close());
  const prefix = new URL(studio.url).pathname;

  /** Sends the path and headers just as they are given, which `fetch` would not. */
  const send = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const target = { host: studio.address.address, port: studio.address.port, path, ...options };
      request(target, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text });
      })
        .on('error', reject)
        .end(body);
    });
  const route = (name, path) => `${prefix}files/${name}?path=${encodeURIComponent(path)}`;
  return { at, studio, prefix, send, route, files: createHostFiles(studio.url) };
}

const output = (path, text) => ({ path, chunks: [...text].map((letter) => Buffer.from(letter)) });

describe('the studio server', () => {
  it('listens on loopback, with another token at each start', async () => {
    const [one, two] = [await open(), await open()];
    expect(one.studio.address.address).toBe('127.0.0.1');
    expect(one.prefix).toMatch(/^\/[0-9a-f]{48}\/$/);
    expect(one.prefix).not.toBe(two.prefix);
    expect((await one.send(one.prefix)).text).toContain('Windvox');
    for (const path of ['/', '/index.html', '/files/start', two.prefix, one.prefix.slice(0, -2)]) {
      expect((await one.send(path)).status, path).toBe(403);
    }
  });

  it('refuses another Host or Origin, even with the token', async () => {
    const { send, prefix, studio } = await open();
    const { port } = studio.address;
    expect((await send(prefix, { headers: { Host: `localhost:${port}` } })).status).toBe(200);
    for (const headers of [
      { Host: `other.invalid:${port}` },
      { Host: '127.0.0.1:1' },
      { Origin: 'http://other.invalid' },
    ]) {
      expect((await send(prefix, { headers })).status).toBe(403);
    }
  });

  it('isolates every response, and gives it the content policy and its type', async () => {
    const { send, prefix, route, at } = await open();
    const types = {
      [prefix]: 'text/html',
      [`${prefix}assets/worker.js`]: 'text/javascript',
      [`${prefix}wasm/mesh.wasm`]: 'application/wasm',
      [`${prefix}missing.js`]: 'text/plain',
      [route('read', at('work/scene.gltf'))]: 'application/octet-stream',
      '/': 'text/plain',
    };
    for (const [path, type] of Object.entries(types)) {
      const { headers } = await send(path);
      expect(headers['content-type']).toContain(type);
      expect(headers['cross-origin-opener-policy']).toBe('same-origin');
      expect(headers['cross-origin-embedder-policy']).toBe('require-corp');
      expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
    }
  });

  it('serves nothing from beside the page', async () => {
    const { send, prefix } = await open();
    for (const path of [
      '../private.txt',
      '..%2fprivate.txt',
      '%2e%2e/private.txt',
      'wasm/../private.txt',
      'wasm/..%5cprivate.txt',
      'assets',
    ]) {
      expect((await send(prefix + path)).status, path).toBe(404);
    }
  });

  it('reads the document, the geometry that it names, and the buffers of a glTF', async () => {
    const { files, at } = await open();
    const text = async (path) => Buffer.from(await files.read(path)).toString();
    expect(await files.startDocument()).toBe(at('work/a.windvox.json'));
    expect(await text(at('work/a.windvox.json'))).toContain('scene.gltf');
    expect(await text(`${at('work')}/../meshes/ä b.obj`)).toBe('v 0 0 0');
    expect(await text(at('work/data/scene.bin'))).toBe('buffer');
  });

  it('tells nothing of other files, even one that the document passes off as a mesh', async () => {
    const { files, send, route, at } = await open();
    for (const name of [
      'work/other.obj',
      'work/notes.json',
      'meshes/other.bin',
      'private.key',
      'out/a.npy',
      'missing.obj',
    ]) {
      expect((await send(route('read', at(name)))).status, name).toBe(403);
      expect(await files.peek(at(name))).toBeUndefined();
      await expect(files.read(at(name))).rejects.toThrow(/was not chosen yet: drop it/);
    }
  });

  it('writes nothing on opening, and an export only when it is committed', async () => {
    const { files, at } = await open();
    expect(readdirSync(at('out'))).toEqual(['a.npy']);
    await (await files.prepare(output(at('out/a.npy'), 'dropped'), createTask())).discard();
    const pending = await files.prepare(output(at('out/a.npy'), 'later'), createTask());
    expect(readFileSync(at('out/a.npy'), 'utf8')).toBe('earlier');
    await pending.commit();
    expect(readFileSync(at('out/a.npy'), 'utf8')).toBe('later');
    expect(readdirSync(at('out'))).toEqual(['a.npy']);
  });

  it("writes the document, named exports, their sidecars and exports in the document's folder, and no more", async () => {
    const { send, route, at, studio } = await open();
    const before = readdirSync(at(), { recursive: true });
    const status = async (name) => (await send(route('prepare', at(name)), { method: 'POST', body: 'x' })).status;
    for (const name of ['work/a.windvox.json', 'out/a.npy.json', 'work/b.vdb', 'work/b.npy.json'])
      expect(await status(name), name).toBe(200);
    for (const name of ['a.sh', 'out/b.npy', 'work/notes.json', 'work/run.sh', 'work/data/b.vdb', 'meshes/ä b.obj']) {
      expect(await status(name), name).toBe(403);
    }
    studio.cleanUp();
    expect(readdirSync(at(), { recursive: true })).toEqual(before);
  });

  it('does not let the page choose files by saving a document that names them', async () => {
    const { files, at } = await open();
    await (await files.write(at('work/a.windvox.json'), new Blob([naming(['other.obj'])]))).commit();
    await expect(files.read(at('work/other.obj'))).rejects.toThrow(/was not chosen/);
  });

  it('names a port that is in use, a damaged document and a missing build', async () => {
    const { studio, at } = await open();
    const dist = at('dist');
    await expect(startStudio({ dist, port: studio.address.port })).rejects.toThrow(/Port \d+ is in use/);
    await expect(startStudio({ dist, port: 0, graph: at('work/notes.json') })).rejects.toThrow(
      /notes\.json is damaged/,
    );
    await expect(startStudio({ dist: at('out'), port: 0 })).rejects.toThrow(/npm run build/);
  });
});
