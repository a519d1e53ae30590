import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dissolveNodes } from '../../src/renderer/editing/nodes.ts';
import { boxGraph, project } from './graphs.ts';
import * as user from './editor.ts';

const { see, node, header } = user;
const wires = (page) => user.eventually(() => user.wires(page));
const title = (page) => page.getByRole('heading', { level: 1 });
const exportName = (page) => node(page, 'export').getByRole('textbox', { name: 'File' });

/** A closed unit box at `x`, with one side turned inward if it is `flipped`. */
function boxAt(x, flipped = false) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => `v ${x + (bits & 1)} ${(bits >> 1) & 1} ${bits >> 2}`);
  const faces = [flipped ? '2 4 3 1' : '1 3 4 2', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6', '5 6 8 7'];
  return `${[...corners, ...faces.map((face) => `f ${face}`)].join('\n')}\n`;
}

/** The volume that a binary STL encloses. */
function volumeOf(bytes) {
  let volume = 0;
  for (let at = 96; at < bytes.length; at += 50) {
    const [a, b, c, d, e, f, g, h, i] = Array.from({ length: 9 }, (_, index) => bytes.readFloatLE(at + 4 * index));
    volume += (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  }
  return volume;
}

describe.skipIf(!user.hasChromium)('dropping files', () => {
  const open = user.editorIn();

  test('on the opening example gives a repaired solid of its own name, however that was changed, and Undo takes all back', async () => {
    const { page } = await open();
    await user.typeValue(page, 'threshold', 'Resolution', '16');
    await user.dropFile(page, 'truck.obj', boxAt(0, true));
    await see(node(page, 'mesh-to-volume')).toBeInViewport({ ratio: 0.99 });
    await see(title(page)).toHaveText('truck');
    await see(exportName(page)).toHaveValue('truck-solid.vdb');

    await page.keyboard.press('Control+Z');
    await see(title(page)).toHaveText('Broken Shape');
    await see(node(page, 'shape')).toBeInViewport({ ratio: 0.99 });
    await user.pointAt(page, user.wire(page, 'export/volume'));
    await page.keyboard.press('Shift+A');
    await user.chooseNode(page, 'smooth');
    await user.dropFile(page, 'truck.obj', boxAt(0, true));
    await wires(page).toEqual([
      'import>repair',
      'repair>winding-number',
      'smooth>export',
      'threshold>smooth',
      'winding-number>threshold',
    ]);
    await see(title(page)).toHaveText('truck');
    await see(exportName(page)).toHaveValue('truck-solid.vdb');
    await user.ready(page);
    await see(page.getByRole('status')).toContainText(/Ready.*22 × 22 × 22/);
  });

  test('a file of another kind gets the steps that it needs, and values that still apply are kept', async () => {
    const { page } = await open();
    await user.dropFile(page, 'box.obj', boxAt(0));
    await user.typeValue(page, 'mesh-to-volume', 'Resolution', '12');
    await user.dropFile(
      page,
      'corner.off',
      'OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n',
    );
    await wires(page).toEqual(['import>mesh-to-volume', 'mesh-to-volume>export']);
    await see(page.getByRole('status')).toContainText(/Ready.*18 × 18 × 18/);

    const values = new Float32Array(8 ** 3).map(
      (_, at) => Math.hypot((at & 7) - 3.5, ((at >> 3) & 7) - 3.5, (at >> 6) - 3.5) - 2,
    );
    const npyHeader = `{'descr': '<f4', 'fortran_order': False, 'shape': (8, 8, 8), }`.padEnd(117) + '\n';
    await user.dropFile(page, 'ball.npy', [
      ...Buffer.from(`\x93NUMPY\x01\0\x76\0${npyHeader}`, 'latin1'),
      ...new Uint8Array(values.buffer),
    ]);
    await wires(page).toEqual(['import-volume>export']);
    await see(exportName(page)).toHaveValue('ball-solid.vdb');
    await see(page.getByRole('region', { name: 'Viewport' })).toContainText('8 × 8 × 8');
  });

  test('a graph without Repair is offered one once its mesh needs it, and choosing a file leaves the nodes in place', async () => {
    const { page, folder } = await open(project(dissolveNodes(boxGraph, ['repair'])));
    await see(page.getByRole('group', { name: 'Geometry of Import' })).toBeVisible();
    await see(page.locator('.node .remark')).toHaveCount(0);

    await user.drag(page, await user.onCanvas(page, 0.5, 0.9), await user.onCanvas(page, 0.6, 0.8), 'middle');
    const place = await user.centre(header(page, 'import'));
    writeFileSync(join(folder, 'flipped.obj'), boxAt(0, true));
    const choosing = page.waitForEvent('filechooser');
    await node(page, 'import').getByRole('button', { name: 'Choose File' }).click();
    await (await choosing).setFiles(join(folder, 'flipped.obj'));
    await see(node(page, 'import').locator('.remark')).toContainText(
      'flipped faces, which spoil its winding number; Repair mends them',
    );
    expect(await user.centre(header(page, 'import'))).toEqual(place);

    await page.getByRole('status').getByRole('button', { name: 'Add Repair' }).click();
    await wires(page).toEqual(expect.arrayContaining(['import>repair', 'repair>winding-number']));
    await see(page.locator('.node .remark')).toHaveCount(0);
  });

  test('one mesh is cut from another, hollowed and exported', async () => {
    const { page } = await open();
    await user.dropFile(page, 'block.obj', boxAt(0));
    await user.typeValue(page, 'mesh-to-volume', 'Resolution', '32');
    await user.dropFile(page, 'cutter.obj', boxAt(0), 'Subtract');
    const inspector = page.getByRole('complementary');
    await inspector.getByRole('spinbutton', { name: 'Translation X' }).click();
    await page.keyboard.type('0.5\n');
    await inspector.getByRole('spinbutton', { name: 'Translation Y' }).click();
    await page.keyboard.type('0.5\n');
    await node(page, 'export').getByRole('combobox', { name: 'Format' }).selectOption('stl');
    const exported = async () => volumeOf((await user.downloadOf(page, () => page.keyboard.press('Control+E'))).bytes);
    expect(await exported()).toBeCloseTo(0.75, 1);

    await user.pointAt(page, page.getByRole('region', { name: 'Viewport' }));
    await page.keyboard.press('Shift+A');
    await user.chooseNode(page, 'hollow');
    await wires(page).toEqual(expect.arrayContaining(['sdf-boolean>shell', 'shell>export']));
    // A wall of two voxels leaves an L of 0.375 × 0.875 + 0.375 × 0.5, and 0.875 high.
    expect(await exported()).toBeCloseTo(0.75 - 0.451, 1);
  });
});
