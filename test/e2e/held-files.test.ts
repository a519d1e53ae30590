import { describe, expect, it } from 'vitest';
import { dropFile, editorIn, eventually, hasChromium, openBox, ready } from './editor.ts';

describe.skipIf(!hasChromium)('dropped files in the studio', () => {
  const open = editorIn();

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
    expect(await other.getByRole('status').textContent()).toContain('Failed');
    await other.close();

    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await ready(page);
    // The other window's file cannot be read.
    await page
      .getByRole('status')
      .getByText(/^Ready$/)
      .waitFor({ timeout: 5000 });
    expect(await page.title()).toMatch(/^\*/);
  });
});
