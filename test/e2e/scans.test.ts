import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as user from './editor.ts';

describe.skipIf(!user.hasChromium)('a scan in the editor', () => {
  const open = user.editorIn();

  test('is unpacked from LAZ, and its solid is exported at its survey coordinates', async () => {
    const { page } = await open();
    const laz = readFileSync(new URL('../fixtures/scans/format-7.laz', import.meta.url));
    await user.dropFile(page, 'site.laz', [...laz]);
    await user.see(page.getByRole('heading', { level: 1 })).toHaveText('site');
    await user.node(page, 'export').getByRole('combobox', { name: 'Format' }).selectOption('nrrd');
    await user.ready(page);
    await user.pointAt(page, page.getByRole('region', { name: 'Viewport' }));
    const { bytes } = await user.downloadOf(page, () => page.keyboard.press('Control+E'));
    const origin = /space origin: \((.*)\)/
      .exec(bytes.toString('latin1', 0, 1000))[1]
      .split(',')
      .map(Number);
    expect(origin).toEqual([400_000, 5_600_000, 50.5].map((low) => expect.closeTo(low, -1)));
  });
});
