import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { insertAfter } from '../../src/renderer/editing/insert.ts';
import { setParameter } from '../../src/renderer/editing/nodes.ts';
import * as user from './editor.ts';
import { boxGraph, project } from './graphs.ts';

const { see, node, header, number, output, input, drag } = user;
const wires = (page) => user.eventually(() => user.wires(page));
const placed = insertAfter(boxGraph, { type: 'transform' }, { node: 'repair', socket: 'geometry' }).document;

async function violations(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const found = await page.evaluate(async () => (await window.axe.run({ resultTypes: ['violations'] })).violations);
  return found
    .filter(({ impact }) => impact === 'critical' || impact === 'serious')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`));
}

describe.skipIf(!user.hasChromium)('the editor’s controls', () => {
  const open = user.editorIn();

  test('keys go to the area under the pointer, and Backspace to the value under it', async () => {
    const { page } = await open(project());
    const resolution = number(page, 'threshold', 'Resolution');
    await header(page, 'threshold').click();
    await user.typeValue(page, 'threshold', 'Resolution', '12');
    await user.pointAt(page, page.getByRole('region', { name: 'Viewport' }));
    await page.keyboard.press('7');
    await page.keyboard.press('Enter');
    await see(resolution).toHaveAttribute('aria-valuenow', '12');
    await user.menu(page, 'View', 'Viewpoint');
    await see(page.locator('[role^=menuitem][aria-checked=true]', { hasText: 'Orthographic' })).toBeVisible();
    await page.mouse.click(600, 15);

    const kind = node(page, 'threshold').getByRole('combobox', { name: 'Kind' });
    await kind.selectOption('fog');
    await header(page, 'threshold').click();
    for (const control of [kind, page.getByRole('complementary').getByRole('spinbutton', { name: 'Resolution' })]) {
      await user.pointAt(page, control);
      await page.keyboard.press('Backspace');
    }
    await see(resolution).toHaveAttribute('aria-valuenow', '128');
    await see(kind).toHaveValue('sdf');
  });

  test('an angle is dragged at one pace and snaps, and numbers take units and functions', async () => {
    const { page } = await open(project(placed));
    await header(page, 'transform').click();
    const field = (name) => page.getByRole('complementary').getByRole('spinbutton', { name });
    const { x, y } = await user.centre(field('Rotation Z'));
    for (const angle of ['-100', '-200']) {
      await drag(page, { x, y }, { x: x - 100, y });
      await see(field('Rotation Z')).toHaveAttribute('aria-valuenow', angle);
    }
    await page.keyboard.down('Control');
    await drag(page, { x, y }, { x: x + 22, y });
    await page.keyboard.up('Control');
    await see(field('Rotation Z')).toHaveAttribute('aria-valuenow', '-180');

    for (const [name, text, value] of [
      ['Rotation X', '90°', '90'],
      ['Scale X', 'sqrt(4)', '2'],
      ['Translation X', '25cm', '0.25'],
    ]) {
      await field(name).click();
      await page.keyboard.type(`${text}\n`);
      await see(field(name)).toHaveAttribute('aria-valuenow', value);
    }
    await see(page.getByText('taken to be one metre')).toBeVisible();
  });

  test('a node that is added by the keyboard lands in view, and in the link under the pointer', async () => {
    const { page } = await open(project());
    await user.addNode(page, 'cube', await user.centre(header(page, 'threshold')));
    await see(node(page, 'shape')).toBeInViewport({ ratio: 0.99 });
    await see(node(page, 'shape').getByRole('combobox', { name: 'Shape' })).toHaveValue('box');
    await page.keyboard.press('Home');
    await user.addNode(page, 'subtract', await user.centre(user.wire(page, 'export/volume')));
    await wires(page).toEqual(expect.arrayContaining(['threshold>sdf-boolean', 'sdf-boolean>export']));
    await see(node(page, 'sdf-boolean').getByRole('combobox', { name: 'Operation' })).toHaveValue('difference');

    // It lacks its second input.
    await see(page.getByRole('status')).toContainText(/^Failed/);
    await page.keyboard.press('F2');
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Name');
    await page.keyboard.type('notch\n');
    await see(header(page, 'notch')).toHaveText('notch SDF Boolean');
    await see(page.getByRole('status')).toContainText('notch: SDF Boolean needs');
  });

  test('a refused link offers the node that converts, Auto says what it chose, and viewing is no edit', async () => {
    const { page } = await open(project(setParameter(boxGraph, 'winding-number', 'method', 'auto')));
    await see(number(page, 'threshold', 'Voxel Size')).toContainText('auto 0.125');
    await see(node(page, 'winding-number').locator('[data-parameter=method] .value')).toHaveText(/^Auto \(.+\)$/);
    await node(page, 'repair').getByRole('button', { name: 'View' }).click();
    await see(user.unsavedMark(page)).toBeHidden();

    await drag(page, output(page, 'import', 'geometry'), input(page, 'export', 'volume'));
    await page.getByRole('alert').getByRole('button', { name: 'Insert Mesh to Volume' }).click();
    await wires(page).toEqual(expect.arrayContaining(['import>mesh-to-volume', 'mesh-to-volume>export']));
    await node(page, 'import').getByRole('button', { name: 'View' }).dispatchEvent('click');
    await page.keyboard.press('Control+Z');
    await see(node(page, 'mesh-to-volume')).toHaveCount(0);
    await see(node(page, 'import').getByRole('button', { name: 'View' })).toHaveAttribute('aria-pressed', 'true');
  });

  test('axe finds nothing critical or serious, and Tab follows the flow of the graph', async () => {
    const { page } = await open(project());
    await node(page, 'import').focus();
    const visited = new Set();
    for (let presses = 0; presses < 60 && !visited.has('export'); presses++) {
      visited.add(await page.evaluate(() => document.activeElement.closest('.react-flow__node')?.dataset.id));
      await page.keyboard.press('Tab');
    }
    expect([...visited]).toEqual(['import', 'repair', 'winding-number', 'threshold', 'export']);

    await header(page, 'threshold').click();
    await number(page, 'threshold', 'Resolution').click();
    expect(await violations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    for (const key of ['Shift+A', 'F10', 'F1']) {
      await page.keyboard.press(key);
      expect(await violations(page)).toEqual([]);
      await page.keyboard.press('Escape');
    }
  });
});
