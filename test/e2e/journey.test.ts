import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as user from './editor.ts';

const { see, node, number, output, input, ready } = user;

/** The sides and the values of a raw NRRD of floats. */
function readNrrd(bytes) {
  const end = bytes.indexOf('\n\n') + 2;
  const size = /^sizes: (.*)$/m
    .exec(bytes.toString('latin1', 0, end))[1]
    .split(' ')
    .map(Number);
  return { size, values: new Float32Array(new Uint8Array(bytes.subarray(end)).buffer) };
}

describe.skipIf(!user.hasChromium).each([
  { title: 'on WebGPU', webgpu: true, backend: 'gpu' },
  { title: 'without WebGPU', webgpu: false, backend: 'cpu' },
])('from a broken mesh to an exported volume, $title', ({ webgpu, backend }) => {
  const open = user.editorIn({ webgpu });

  test('drop, build, edit, undo, save, reload, export', { timeout: 300_000 }, async () => {
    const { page, folder } = await open({ files: { 'box.obj': user.openBox() } });
    const status = page.getByRole('status');
    const chooseDevice = async () => {
      await user.menu(page, 'Edit', 'Device', webgpu ? 'WebGPU' : 'CPU');
      await see(status).toContainText(webgpu ? 'WebGPU' : 'CPU');
    };

    // It opens on a working example.
    expect(await user.wires(page)).toEqual([
      'sample-surface>winding-number',
      'shape>sample-surface',
      'threshold>export',
      'winding-number>threshold',
    ]);
    await see(status).toContainText(/134 × \d+ × \d+ · [\d.]+ MB/);
    await see(page.locator('.node-remarks .remark')).toHaveCount(0);

    if (!webgpu) {
      await user.menu(page, 'Edit', 'Device', 'WebGPU');
      await see(page.getByRole('alert')).toContainText(/WebGPU/);
      await see(status).toContainText('CPU');
    }

    // A dropped mesh becomes a solid, and its defects are reported.
    await user.dropFile(page, 'box.obj', user.openBox());
    await see(node(page, 'import')).toContainText('box.obj');
    await see(status).toContainText('134 × 134 × 134');
    await see(page.getByRole('group', { name: 'Geometry of Import' })).toContainText(
      /Triangles\s*11.*Holes\s*1\s*Open edges\s*3/s,
    );

    // A chain of the steps within, by hand, from an empty graph.
    await user.menu(page, 'File', 'New');
    await page.getByRole('button', { name: 'Don’t Save' }).click();
    await see(page.locator('.react-flow__node')).toHaveCount(0);
    await chooseDevice();
    await user.addNode(page, 'import', await user.onCanvas(page, 0.12, 0.15));
    await user.drag(page, output(page, 'import', 'geometry'), await user.onCanvas(page, 0.27, 0.25));
    await user.chooseNode(page, 'winding');
    await user.addNode(page, 'threshold', await user.onCanvas(page, 0.61, 0.15));
    await user.typeValue(page, 'threshold', 'Resolution', '4*4');
    await user.drag(page, output(page, 'winding-number', 'field'), input(page, 'threshold', 'field'));
    await user.addNode(page, 'export', await user.onCanvas(page, 0.86, 0.15));
    await user.drag(page, output(page, 'threshold', 'volume'), user.header(page, 'export'));
    await see(node(page, 'import').locator('.remark.error')).toBeVisible();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      node(page, 'import').getByRole('button', { name: 'Choose File' }).click(),
    ]);
    await chooser.setFiles(join(folder, 'box.obj'));
    await node(page, 'export').getByRole('combobox', { name: 'Format' }).selectOption('nrrd');
    await see(status).toContainText('22 × 22 × 22');
    await see(page.locator('.node-remarks .remark')).toHaveCount(0);

    // A whole drag of a value is one step of undo.
    const resolution = number(page, 'threshold', 'Resolution');
    const { x, y } = await user.centre(resolution);
    await user.drag(page, { x, y }, { x: x + 80, y });
    await see(resolution).toHaveAttribute('aria-valuenow', '24');
    await see(status).toContainText('30 × 30 × 30');
    await page.keyboard.press('Control+Z');
    await see(resolution).toHaveAttribute('aria-valuenow', '16');
    await see(status).toContainText('22 × 22 × 22');

    // Save, load the page anew, and open the file again.
    await see(user.unsavedMark(page)).toBeVisible();
    const saved = await user.downloadOf(page, () => page.keyboard.press('Control+S'));
    await see(user.unsavedMark(page)).toBeHidden();
    await page.reload();
    await see(node(page, 'shape')).toBeVisible();
    await user.menu(page, 'File', 'Open Recent', saved.name);
    await see(resolution).toHaveAttribute('aria-valuenow', '16');
    await see(status).toContainText(webgpu ? 'WebGPU' : 'CPU');
    await ready(page);

    // The export is the box, closed across its hole.
    const exported = await user.downloadOf(page, () =>
      page.getByRole('button', { name: 'Export', exact: true }).click(),
    );
    const { size, values } = readNrrd(exported.bytes);
    expect(size).toEqual([22, 22, 22]);
    const inside = values.filter((value) => value < 0).length;
    expect(inside).toBeGreaterThan(0.97 * 16 ** 3);
    expect(inside).toBeLessThanOrEqual(16 ** 3);
    expect(values[3 + 22 * (10 + 22 * 10)]).toBeCloseTo(-0.5 / 16, 5);

    // The saved graph gives the same bytes without the editor.
    writeFileSync(join(folder, saved.name), saved.bytes);
    execFileSync(process.execPath, [user.windvox, 'run', join(folder, saved.name), '--backend', backend], {
      stdio: 'pipe',
    });
    expect(readFileSync(join(folder, exported.name)).equals(exported.bytes)).toBe(true);
    if (!webgpu) return;

    // A device that is lost again and again shows on the node, and the CPU can take over.
    const engine = page.workers().find((worker) => worker.url().includes('engine-worker'));
    await engine.evaluate(() => {
      const create = Reflect.get(GPUDevice.prototype, 'createCommandEncoder');
      GPUDevice.prototype.createCommandEncoder = function (descriptor) {
        this.destroy();
        return create.call(this, descriptor);
      };
    });
    await user.typeValue(page, 'threshold', 'Resolution', '12');
    await see(node(page, 'threshold').locator('.remark.error')).toContainText(/GPU/);
    await user.menu(page, 'Edit', 'Device', 'CPU');
    await see(page.locator('.node-remarks .remark')).toHaveCount(0);
    await see(status).toContainText(/Ready.*18 × 18 × 18/);
  });
});
