import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { program, start, workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const BAKE = ['bake', 'box.obj', '--resolution', '8', '--quiet', '-o'];

it("leaves bytecode that this Node takes for the command's chunks", async () => {
  const spy = `const vm = require('node:vm');
    const seen = [];
    vm.Script = class extends vm.Script {
      constructor(...all) { super(...all); seen.push(this.cachedDataRejected); }
    };
    process.on('exit', () => console.log(JSON.stringify(seen)));`;
  const { folder } = workspace({ 'box.obj': objOf(box()), 'spy.cjs': spy });
  const { stdout } = await start(process.execPath, ['-r', './spy.cjs', program, ...BAKE, 'a.vdb'], { cwd: folder })
    .ended;
  expect(new Set(JSON.parse(stdout))).toEqual(new Set([false]));
});

it('bakes the same bytes when the bytecode is missing, cut short or made for other flags', async () => {
  const { folder, path, bytes, windvox } = workspace({ 'box.obj': objOf(box()) });
  await windvox([...BAKE, 'usual.vdb']);
  await start(process.execPath, ['--no-opt', program, ...BAKE, 'flags.vdb'], { cwd: folder }).ended;
  for (const part of ['node', 'wasm']) cpSync(join(dirname(program), '..', part), path(part), { recursive: true });
  rmSync(path('node/windvox.cache'));
  writeFileSync(path('node/engine-worker.cache'), readFileSync(path('node/engine-worker.cache')).subarray(0, 50_000));
  await start(process.execPath, ['node/windvox.js', ...BAKE, 'damaged.vdb'], { cwd: folder }).ended;
  for (const name of ['flags.vdb', 'damaged.vdb']) expect(bytes(name).equals(bytes('usual.vdb')), name).toBe(true);
});
