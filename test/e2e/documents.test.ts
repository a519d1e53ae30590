import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as user from './editor.ts';
import { boxGraph, GRAPH, project } from './graphs.ts';

const { see, node, number, ready } = user;
const errorOn = (page, id) => node(page, id).locator('.remark.error');

describe.skipIf(!user.hasChromium)('documents and faults', () => {
  const open = user.editorIn();

  test('opening writes nothing, a changed source is read again, and the copied command gives the exported bytes', async () => {
    const { page, folder } = await open(project());
    expect(readdirSync(folder).toSorted()).toEqual(['box.obj', GRAPH]);

    writeFileSync(join(folder, 'box.obj'), user.openBox(2));
    await see(page.getByRole('status')).toContainText('14 × 10 × 10');
    await user.typeValue(page, 'threshold', 'Resolution', '12');
    await page.keyboard.press('Control+E');
    await see(page.getByText(/^Exported box\.vdb/)).toBeVisible();
    const exported = readFileSync(join(folder, 'box.vdb'));
    rmSync(join(folder, 'box.vdb'));

    await user.menu(page, 'File', 'Copy as Command');
    await see(page.getByText(/^Copied/)).toBeVisible();
    const line = await page.evaluate(() => navigator.clipboard.readText());
    const env = { ...process.env, NODE: process.execPath, CLI: user.windvox };
    execFileSync('sh', ['-c', `windvox() { "$NODE" "$CLI" "$@"; }; ${line}`], { env, stdio: 'pipe' });
    expect(readFileSync(join(folder, 'box.vdb')).equals(exported)).toBe(true);

    await node(page, 'export').getByRole('combobox', { name: 'Format' }).selectOption('obj');
    await node(page, 'export').getByRole('button', { name: 'Write File' }).click();
    await see(page.getByRole('alert')).toContainText('the graph reads box.obj');
    expect(readFileSync(join(folder, 'box.obj'), 'utf8')).toBe(user.openBox(2));
  });

  test('unsaved work is asked about, and comes back after a crash', async () => {
    const { page, url } = await open(project());
    await user.typeValue(page, 'threshold', 'Resolution', '11');
    await user.menu(page, 'File', 'New');
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    await see(page).toHaveTitle('* my box – Windvox');
    await page.waitForFunction(() => Object.keys(localStorage).some((key) => key.includes('autosave')));
    await page.close({ runBeforeUnload: false });

    const again = await page.context().newPage();
    // The browser frees a closed window's autosave in its own time.
    await again.route('**/blank', (route) =>
      route.fulfill({ contentType: 'text/html', body: '<link rel=icon href=data:,>' }),
    );
    await again.goto(`${url}blank`);
    await user.windowsWithWork(again, 0);
    await again.goto(url);
    await see(number(again, 'threshold', 'Resolution')).toHaveAttribute('aria-valuenow', '11');
    await see(user.unsavedMark(again)).toBeVisible();
    await again.keyboard.press('Control+S');
    await see(user.unsavedMark(again)).toBeHidden();
  });

  test('each window keeps its own unsaved work, and panels and the device are remembered', async () => {
    const { page, url } = await open(project());
    const context = page.context();
    const resolution = (window) => number(window, 'threshold', 'Resolution');
    async function another() {
      const window = await context.newPage();
      await window.goto(url);
      return window;
    }
    async function editAndKeep(window, value) {
      await user.typeValue(window, 'threshold', 'Resolution', value);
      await window.waitForFunction(
        (text) => Object.values(localStorage).join().includes(text),
        `"resolution":${value}`,
      );
    }
    await editAndKeep(page, '11');
    await user.menu(page, 'Edit', 'Device', 'CPU');
    await page.getByRole('separator', { name: 'Width of the inspector' }).press('ArrowLeft');
    const { width } = await page.getByRole('complementary').boundingBox();
    expect(width).toBeGreaterThan(280);

    const second = await another();
    await see(resolution(second)).toHaveAttribute('aria-valuenow', '8');
    expect((await second.getByRole('complementary').boundingBox()).width).toBe(width);
    await user.menu(second, 'Edit', 'Device');
    await see(second.locator('[role^=menuitem][aria-checked=true]')).toHaveText('CPU');
    await second.mouse.click(600, 15);
    await editAndKeep(second, '13');
    await second.close({ runBeforeUnload: false });

    // A reload brings back the window's own work, although the other's is newer.
    await user.windowsWithWork(page, 1);
    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await see(resolution(page)).toHaveAttribute('aria-valuenow', '11');
    await see(page.getByText('Another window left unsaved work')).toBeVisible();
    await see(resolution(await another())).toHaveAttribute('aria-valuenow', '13');
  });

  test('an unknown node is kept, names stay text, and a damaged or newer file is refused and left alone', async () => {
    const stranger = { type: '<img src=x onerror=alert(1)>', parameters: { depth: { a: 1 } } };
    const link = { from: { node: 'threshold', socket: 'volume' }, to: { node: 'a "new" one', socket: 'in' } };
    const { page, folder } = await open(
      project({ ...boxGraph, nodes: { ...boxGraph.nodes, 'a "new" one': stranger }, links: [...boxGraph.links, link] }),
    );
    const file = join(folder, GRAPH);
    await see(page.locator('.node-title').getByText(stranger.type)).toBeVisible();
    await user.typeValue(page, 'threshold', 'Resolution', '9');
    await page.keyboard.press('Control+S');
    await see(user.unsavedMark(page)).toBeHidden();
    const saved = JSON.parse(readFileSync(file, 'utf8'));
    expect(saved.nodes).toMatchObject({ 'a "new" one': stranger, threshold: { parameters: { resolution: 9 } } });
    expect(saved.links).toContainEqual(link);

    await user.dropFile(page, 'cut.windvox.json', '{"version": 1, "nodes": {');
    await see(page.getByRole('alert').last()).toContainText('cut.windvox.json is damaged');
    const newer = JSON.stringify({ version: 3 });
    writeFileSync(file, newer);
    await see(page.getByRole('alert').last()).toContainText(`${GRAPH} was saved by a newer Windvox`);
    await page.keyboard.press('Control+S');
    await see(page.getByRole('alert').last()).toContainText('not overwritten');
    expect(readFileSync(file, 'utf8')).toBe(newer);
    await see(number(page, 'threshold', 'Resolution')).toHaveAttribute('aria-valuenow', '9');
  });

  test('on the desktop, a path from a document is shown in a dialog before the first export to it', async () => {
    const asked = [];
    const answers = [];
    const { page, folder } = await open({
      ...project(),
      // The bridge of Electron's preload script, over the studio's files.
      async before(blank) {
        await blank.exposeFunction('saveDialog', ({ suggested }) => asked.push(suggested) && answers.shift());
        await blank.addInitScript(() => {
          const nothing = async () => {};
          const unused = ['addRecent', 'autosave', 'recover', 'setDocumentState', 'onEvent'].map((name) => [
            name,
            nothing,
          ]);
          window.windvox = {
            ...Object.fromEntries(unused),
            recent: async () => [],
            chooseToSave: (picker) => window.saveDialog(picker),
            setMenus: async (menus) => void (window.menus = menus),
          };
        });
      },
    });
    const exportFromMenu = () => user.menu(page, 'File', 'Export');
    const chosen = join(folder, 'chosen.vdb');

    await exportFromMenu();
    await user.eventually(() => asked).toEqual([join(folder, 'box.vdb')]);
    answers.push(chosen);
    await exportFromMenu();
    await see(page.getByText(/^Exported chosen\.vdb/)).toBeVisible();
    await see(node(page, 'export').getByRole('textbox')).toHaveValue('chosen.vdb');
    rmSync(chosen);
    await exportFromMenu();
    await user.eventually(() => readdirSync(folder).toSorted()).toEqual(['box.obj', 'chosen.vdb', GRAPH]);
    expect(asked).toHaveLength(2);
    await page.waitForFunction(() => JSON.stringify(window.menus).includes('Undo Choose File'));
  });

  test('a fault shows on its node, and the graph survives', async () => {
    const { page, folder } = await open(project());
    const mesh = join(folder, 'box.obj');
    const errors = page.locator('.node .remark.error');

    writeFileSync(mesh, 'v 0 0 0\nf 1 2 3\n');
    await see(errorOn(page, 'import')).toContainText(/box\.obj.*2/);
    rmSync(mesh);
    await see(errorOn(page, 'import')).toContainText(/no such file|not exist/i);
    writeFileSync(mesh, user.openBox());
    await see(errors).toHaveCount(0);

    // A sheet has no inside, and one click takes the advice.
    writeFileSync(mesh, 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
    await see(node(page, 'threshold').locator('.remark')).toContainText('a Thickness of 0.25 keeps it');
    await page.getByRole('status').getByRole('button', { name: 'Set Thickness to 0.25' }).click();
    await see(number(page, 'threshold', 'Thickness')).toHaveAttribute('aria-valuenow', '0.25');
    await see(page.locator('.node .remark')).toHaveCount(0);
    await page.keyboard.press('Control+Z');
    await see(page.locator('.node .remark')).toHaveCount(1);
    await ready(page);
    writeFileSync(mesh, user.openBox());
    await see(page.getByRole('status')).toContainText('14 × 14 × 14');

    await user.typeValue(page, 'threshold', 'Voxel Size', '1e-5');
    await see(errorOn(page, 'threshold')).toContainText('limit');
    await page.keyboard.press('Control+Z');
    await see(errors).toHaveCount(0);

    // A large grid tells its cost first, and can be cancelled.
    const status = page.getByRole('status');
    await user.typeValue(page, 'threshold', 'Resolution', '1500');
    await see(status).toContainText(/1506 × 1506 × 1506 · [\d.]+ [MG]B/);
    await status.getByRole('button', { name: 'Cancel' }).click();
    await see(status).toContainText('Cancelled');
    await page.keyboard.press('Control+Z');
    await ready(page);

    // The worker dies on the next message that it gets.
    const engine = page.workers().find((worker) => worker.url().includes('engine-worker'));
    await engine.evaluate(() => {
      MessagePort.prototype.postMessage = () => void setTimeout(() => reportError(new Error('out of memory')));
    });
    await user.typeValue(page, 'threshold', 'Resolution', '10');
    await see(errors).toContainText(/engine stopped.*out of memory/);
    await status.getByRole('button', { name: 'Try Again' }).click();
    await see(status).toContainText('16 × 16 × 16');
    await see(errors).toHaveCount(0);
  });
});
