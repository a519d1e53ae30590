import { describe, expect, test } from 'vitest';
import * as user from './editor.ts';
import { project } from './graphs.ts';

const { see, node, header, output, input, drag } = user;
const CHAIN = ['import>repair', 'repair>winding-number', 'threshold>export', 'winding-number>threshold'];
const wires = (page) => user.eventually(() => user.wires(page));
const ids = (page) => user.eventually(() => user.nodeIds(page));

describe.skipIf(!user.hasChromium)('the node editor', () => {
  const open = user.editorIn();

  test('links are refused with the reason, offered what fits, picked up and inserted into', async () => {
    const { page } = await open(project());
    await drag(page, output(page, 'winding-number', 'field'), input(page, 'export', 'volume'));
    await see(page.getByRole('alert').last()).toContainText('takes a volume, not a field');
    await wires(page).toEqual(CHAIN);

    await drag(page, output(page, 'threshold', 'volume'), await user.onCanvas(page, 0.5, 0.92));
    await see(page.getByRole('listbox').getByText('Export', { exact: true })).toBeVisible();
    await see(page.getByRole('listbox').getByText('Repair')).toHaveCount(0);
    await page.keyboard.press('Escape');

    await drag(page, input(page, 'export', 'volume'), await user.onCanvas(page, 0.5, 0.92));
    await wires(page).toEqual(CHAIN.filter((wire) => wire !== 'threshold>export'));
    await page.keyboard.press('Control+Z');

    const middle = await user.centre(page.locator('path[data-link="repair/geometry"]'));
    await page.keyboard.down('Control');
    await drag(page, { x: middle.x, y: middle.y + 40 }, { x: middle.x, y: middle.y - 40 }, 'right');
    await page.keyboard.up('Control');
    await wires(page).toEqual(CHAIN.filter((wire) => wire !== 'import>repair'));
    await page.keyboard.press('Control+Z');

    await user.addNode(page, 'sample surface', await user.onCanvas(page, 0.3, 0.7));
    await drag(page, header(page, 'sample-surface'), page.locator('path[data-link="winding-number/geometry"]'));
    await wires(page).toEqual(expect.arrayContaining(['repair>sample-surface', 'sample-surface>winding-number']));
    await drag(page, output(page, 'sample-surface', 'geometry'), input(page, 'repair', 'geometry'));
    await see(page.getByRole('alert').last()).toContainText('cycle');

    // The move and the insertion are one step.
    await page.keyboard.press('Control+Z');
    await wires(page).toEqual(CHAIN);
    await see(node(page, 'sample-surface')).toBeVisible();
  });

  test('Blender’s keys do what they do in Blender', async () => {
    const { page } = await open(project());
    const press = (keys) => page.keyboard.press(keys);
    const before = await user.nodeIds(page);

    await header(page, 'repair').click();
    await press('m');
    await see(node(page, 'repair').locator('.muted')).toBeVisible();
    await press('h');
    await see(node(page, 'repair').locator('.node-body')).toHaveCount(0);
    await wires(page).toEqual(CHAIN);

    await press('Shift+D');
    await ids(page).toContain('repair-2');
    await press('Escape');
    await ids(page).toEqual(before);
    await header(page, 'repair').click();
    await press('Shift+D');
    const below = await user.onCanvas(page, 0.3, 0.85);
    await page.mouse.click(below.x, below.y);
    expect((await user.centre(header(page, 'repair-2'))).y).toBeGreaterThan(below.y - 10);
    await press('x');
    await ids(page).toEqual(before);

    await header(page, 'repair').click();
    await press('Control+X');
    await wires(page).toContain('import>winding-number');

    await header(page, 'winding-number').click({ modifiers: ['Control', 'Shift'] });
    await see(node(page, 'winding-number').getByRole('button', { name: 'View' })).toHaveAttribute(
      'aria-pressed',
      'true',
    );

    await drag(page, await user.onCanvas(page, 0.005, 0.02), await user.onCanvas(page, 0.55, 0.6));
    await see(page.locator('.react-flow__node.selected')).toHaveCount(2);
    await press('Control+C');
    await press('Control+V');
    await wires(page).toContain('import-2>winding-number-2');
    // On Linux a middle click would paste again.
    await page.evaluate(() => addEventListener('paste', () => (window.pasted = true)));
    await drag(page, await user.onCanvas(page, 0.9, 0.9), await user.onCanvas(page, 0.8, 0.8), 'middle');
    expect(await page.evaluate(() => window.pasted)).toBeUndefined();
    await press('Home');
    await see(node(page, 'import-2')).toBeInViewport({ ratio: 0.99 });
  });

  test('a graph can be edited with the keyboard alone', async () => {
    const { page } = await open(project());
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('[', '[');
    const inspector = page.getByRole('complementary', { name: 'Inspector' });
    await see(inspector.getByRole('heading')).toHaveText('Threshold');
    await press('e');
    await see(inspector.getByRole('combobox', { name: 'Kind' })).toBeFocused();
    await press('Tab', 'ArrowUp');
    await see(page.getByRole('status')).toContainText('15 × 15 × 15');
    await page.keyboard.type('12 vx\n');
    await see(page.getByRole('status')).toContainText('18 × 18 × 18');

    await press('F3');
    await page.keyboard.type('node mute');
    await press('Enter');
    await see(node(page, 'threshold').locator('.muted')).toBeVisible();
    await press('F10', 'ArrowRight', 'ArrowDown');
    await see(page.locator('.menu-item.active')).toContainText('Undo Mute');
    await press('Enter');
    await see(node(page, 'threshold').locator('.muted')).toHaveCount(0);
  });
});
