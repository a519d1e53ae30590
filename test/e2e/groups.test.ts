import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as user from './editor.ts';
import { GRAPH, project } from './graphs.ts';

const { see, node, header, number, output, input, drag } = user;
const ids = (page) => user.eventually(() => user.nodeIds(page));

async function selectNodes(page, first, ...others) {
  await header(page, first).click();
  for (const id of others) await header(page, id).click({ modifiers: ['Shift'] });
}

async function retype(field, text) {
  await field.fill(text);
  await field.press('Enter');
}

describe.skipIf(!user.hasChromium)('groups, frames and reroutes', () => {
  const open = user.editorIn();

  test('a group is made, given inputs, nested and saved, and the command line reaches its inputs', async () => {
    const { page, folder } = await open(project());
    const status = page.getByRole('status');
    const inspector = page.getByRole('complementary');
    await selectNodes(page, 'winding-number', 'threshold');
    await page.keyboard.press('Control+G');
    await ids(page).toEqual(['export', 'group', 'import', 'repair']);
    await retype(inspector.getByRole('textbox', { name: 'Group Name' }), 'solid');

    await header(page, 'solid').click();
    await page.keyboard.press('Tab');
    await ids(page).toEqual(['group-input', 'group-output', 'threshold', 'winding-number']);
    await drag(page, output(page, 'group-input', '%43;'), input(page, 'threshold', 'resolution'));
    await header(page, 'threshold').click();
    await inspector.getByRole('button', { name: 'Expose Kind' }).click();
    await header(page, 'group-input').click();
    await retype(inspector.getByRole('textbox', { name: 'Input 2' }), 'Voxel count');
    await page.getByRole('navigation', { name: 'Groups' }).getByRole('button', { name: 'my box' }).click();

    await see(number(page, 'solid', 'Voxel Count')).toHaveAttribute('aria-valuenow', '8');
    await user.typeValue(page, 'solid', 'Voxel Count', '12');
    await see(status).toContainText('18 × 18 × 18');
    await see(node(page, 'solid')).toContainText('18 × 18 × 18');
    await node(page, 'solid').getByRole('combobox', { name: 'Kind' }).selectOption('occupancy');
    await page.keyboard.press('Control+S');
    await see(user.unsavedMark(page)).toBeHidden();

    mkdirSync(join(folder, 'in'));
    for (const size of [1, 2]) writeFileSync(join(folder, 'in', `${size}.obj`), user.openBox(size));
    const words = ['batch', 'in', '--graph', GRAPH, '--set', 'solid.voxel-count=10', '-o', 'out/{name}.nrrd'];
    execFileSync(process.execPath, [user.windvox, ...words], { cwd: folder, stdio: 'pipe' });
    expect(readdirSync(join(folder, 'out'))).toEqual(expect.arrayContaining(['1.nrrd', '2.nrrd']));
    expect(readFileSync(join(folder, 'out', '1.nrrd'), 'latin1')).toContain('sizes: 16 16 16');

    // Within a group within a group, a fault shows on the outermost node, and the status bar leads to it.
    await page.mouse.move(...Object.values(await user.onCanvas(page, 0.5, 0.95)));
    await page.keyboard.press('a');
    await page.keyboard.press('Control+G');
    await ids(page).toEqual(['group']);
    await see(node(page, 'group')).toContainText('box.obj');
    writeFileSync(join(folder, 'box.obj'), 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
    await node(page, 'group')
      .getByRole('button', { name: /^Set Thickness to/ })
      .waitFor();
    await status.getByRole('button', { name: /group\/solid\/threshold/ }).click();
    await see(page.getByRole('navigation', { name: 'Groups' })).toHaveText('my boxGroupSolid');
    await see(inspector.getByRole('heading')).toHaveText('Threshold');
    await page.keyboard.press('Control+Z');
    await ids(page).toEqual(['export', 'import', 'repair', 'solid']);

    await header(page, 'solid').click();
    await page.keyboard.press('Control+Alt+G');
    await see(number(page, 'threshold', 'Resolution')).toHaveAttribute('aria-valuenow', '12');
  });

  test('the groups of another document are imported', async () => {
    const { page } = await open(project());
    const choosing = page.waitForEvent('filechooser');
    await user.menu(page, 'File', 'Import Node Groups…');
    await (await choosing).setFiles(join(import.meta.dirname, '../fixtures/documents/version-2.windvox.json'));
    await see(number(page, 'bake', 'Half Side')).toHaveAttribute('aria-valuenow', '3');
    await see(node(page, 'bake')).toBeInViewport();
    await user.addNode(page, 'solid', await user.onCanvas(page, 0.7, 0.7));
    await see(number(page, 'solid', 'Resolution')).toBeVisible();
  });

  test('a frame moves its nodes, a reroute changes nothing, and a socket shows what it carries', async () => {
    const { page, folder } = await open(project());
    await page.mouse.dblclick(...Object.values(await user.centre(user.wire(page, 'threshold/field'))));
    await user
      .eventually(() => user.wires(page))
      .toEqual(expect.arrayContaining(['winding-number>reroute', 'reroute>threshold']));
    await page.keyboard.press('Control+Z');
    const middle = await user.centre(user.wire(page, 'export/volume'));
    await page.keyboard.down('Shift');
    await drag(page, { x: middle.x, y: middle.y + 40 }, { x: middle.x, y: middle.y - 40 }, 'right');
    await page.keyboard.up('Shift');
    await user.ready(page);
    await user.pointAt(page, output(page, 'reroute', 'output'));
    await see(page.getByRole('tooltip')).toContainText('sdf, 14 × 14 × 14 voxels of 0.125');
    await user.pointAt(page, input(page, 'repair', 'geometry'));
    await see(page.getByRole('tooltip')).toContainText('8 points, 11 triangles');

    await selectNodes(page, 'import', 'repair');
    await page.keyboard.press('Control+J');
    await page.locator('.frame-title').dblclick();
    await page.keyboard.type('Source\n');
    const before = await user.centre(header(page, 'repair'));
    const title = await user.centre(page.getByRole('group', { name: 'Source' }).locator('.frame-title'));
    await drag(page, title, { x: title.x, y: title.y + 50 });
    expect((await user.centre(header(page, 'repair'))).y).toBeCloseTo(before.y + 50, -1);
    await page.keyboard.press('Control+S');
    await see(user.unsavedMark(page)).toBeHidden();
    expect(JSON.parse(readFileSync(join(folder, GRAPH), 'utf8')).layout.nodes.repair.frame).toBe('Source');
    await page.keyboard.press('Control+E');
    await see(page.getByText(/^Exported box\.vdb/)).toBeVisible();
  });
});
