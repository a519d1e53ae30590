import { describe, expect, it } from 'vitest';
import { formatCell } from '../../src/renderer/spreadsheet/cells.tsx';
import { firstHeld, HELD_ROWS, rowsInView, scrollHeightOf, scrollTopOf } from '../../src/renderer/spreadsheet/rows.ts';
import { editorIn, hasChromium, ready, see } from '../e2e/editor.ts';
import { graph } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { press, typeInto } from './page.ts';
import { chain, previewEngine, VOLUME } from './preview-engine.ts';

it.each([5, 1000, 1_000_000, 50_000_000])('every one of %i rows can be scrolled to, and is then held', (count) => {
  const height = 230;
  expect(rowsInView(count, 0, height).first).toBe(0);
  expect(rowsInView(count, scrollHeightOf(count), height).end).toBe(count);
  for (const share of [0.001, 0.25, 0.5, 0.77, 0.9999]) {
    const row = Math.floor(share * count);
    const { first, end } = rowsInView(count, scrollTopOf(count, row, height), height);
    expect([first <= row, row < end, end - first <= 13]).toEqual([true, true, true]);
    expect([firstHeld(first) <= first, end <= firstHeld(first) + HELD_ROWS]).toEqual([true, true]);
  }
});

it("a cell keeps a survey's millimetres, and drops float32's noise", () => {
  expect([formatCell(5_400_000.1234, true), formatCell(Math.fround(-0.1), false), formatCell(2e-7, true)]).toEqual([
    '5400000.123',
    '−0.1',
    '2e−7',
  ]);
});

it("a table has copies of the rows asked for, of a volume's source too", async () => {
  const mesh = box([0, 0, 0], [1, 2, 3]);
  const engine = previewEngine(mesh);
  const job = { id: 1, document: chain(), target: VOLUME, maxResolution: 8, domain: 'point', first: 7, rows: 3 };
  const { result } = await engine.table(job);
  expect(result).toMatchObject({ of: 'source', first: 5, rows: 3, counts: { point: 8, face: 12, corner: 36 } });
  expect([...result.columns[0].values]).toEqual([...mesh.positions.subarray(15)]);
  expect(result.columns[0].values.buffer.byteLength).toBe(9 * 8);
});

describe.skipIf(!hasChromium)('the spreadsheet in Chromium', () => {
  const open = editorIn();

  it('has only a screenful of a million rows in the page, and scrolls them without the engine', async () => {
    const document = graph(
      { shape: ['shape', { shape: 'box' }], points: ['sample-surface', { count: 1_000_000 }] },
      'shape.geometry -> points.geometry',
    );
    // A software renderer would take long over the points, so the graph opens on the box.
    document.layout = { nodes: {}, viewed: { node: 'shape', socket: 'geometry' } };
    const { page } = await open({ files: { 'a.windvox.json': JSON.stringify(document) }, graph: 'a.windvox.json' });
    await press(page, 'Result');
    await press(page, 'Spreadsheet');
    const sheet = page.getByRole('region', { name: 'Spreadsheet' });
    await sheet.getByRole('button', { name: 'Faces' }).click();
    await see(sheet.getByRole('columnheader')).toContainText(['Index', 'points A', 'points B', 'points C']);
    await sheet.getByRole('button', { name: 'Points' }).click();
    await page
      .getByTestId('rf__node-points')
      .locator('.node-title')
      .click({ modifiers: ['Control', 'Shift'] });
    await see(sheet).toContainText('1,000,000 points');
    await see(sheet.getByRole('columnheader')).toContainText(['position X', 'normal Z', 'area']);
    await ready(page);

    await page.evaluate(() => {
      window.jobs = 0;
      new MutationObserver(() => window.jobs++).observe(window.document.querySelector('.viewport'), {
        attributeFilter: ['data-activity'],
      });
    });
    await typeInto(page, 'Row', '654321');
    await see(sheet.getByRole('rowheader').first()).toHaveText('654321');
    await sheet.getByRole('table').press('End');
    await see(sheet.getByRole('rowheader').last()).toHaveText('999999');
    await see(sheet.getByRole('rowheader').last()).toBeInViewport({ ratio: 0.9 });
    const cells = await sheet.getByRole('row').last().getByRole('cell').allInnerTexts();
    const position = cells.slice(0, 3).map((text) => Math.abs(Number(text.replace('−', '-'))));
    expect(Math.max(...position)).toBe(1);
    expect(await sheet.getByRole('row').count()).toBeLessThan(25);
    expect(await page.evaluate('jobs')).toBe(0);
  });
});
