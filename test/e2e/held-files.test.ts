import { describe, expect, it } from 'vitest';
import * as user from './editor.ts';
import { holdBackStorage } from './jitter.ts';

const { dropFile, eventually, openBox, ready, see } = user;

/** The page's storage does not open until `openStorage` is called there. */
async function withStorageShut(page) {
  await page.addInitScript(holdBackStorage);
  await page.addInitScript(() => {
    const allowed = new Promise((done) => (window.openStorage = done));
    window.beforeStorage = () => allowed;
  });
}

describe.skipIf(!user.hasChromium)('the files that the studio keeps in the browser', () => {
  const open = user.editorIn();

  it('calls a graph saved once its copy is stored, and lists it in a menu that is open already', async () => {
    const { page } = await open({ before: withStorageShut });
    await user.typeValue(page, 'threshold', 'Resolution', '16');
    const { name } = await user.downloadOf(page, () => page.keyboard.press('Control+S'));
    await ready(page);
    expect(await user.unsavedMark(page).count()).toBe(1);
    await page.evaluate('openStorage()');
    await see(user.unsavedMark(page)).toBeHidden();

    await page.reload();
    await ready(page);
    await user.menu(page, 'File', 'Open Recent');
    const recent = page.getByRole('menu', { name: 'Open Recent' });
    await see(recent).toHaveText('No Recent Files');
    await page.evaluate('openStorage()');
    await see(recent).toHaveText(name);
    await user.menu(page, name);
    await see(user.number(page, 'threshold', 'Resolution')).toHaveAttribute('aria-valuenow', '16');
  });

  it('gives each window its own file of one name after it recovers', async () => {
    const { page, url } = await open();
    const autosaves = () =>
      page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith('windvox.1.autosave.')).length);
    const other = await page.context().newPage();
    await other.goto(url);
    await ready(other);
    await dropFile(page, 'model.obj', openBox(2));
    await eventually(autosaves).toBe(1);
    await dropFile(other, 'model.obj', 'v 1 2\nf 1 2 3\n');
    await eventually(autosaves).toBe(2);
    await ready(other);
    await see(other.getByRole('status')).toContainText('Failed');
    await other.close();

    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await ready(page);
    // The other window's file cannot be read.
    await see(page.getByRole('status')).toContainText(/^Ready/);
    await see(page).toHaveTitle(/^\*/);
  });
});
