import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { centre, drag, editorIn, hasChromium, ready, see, typeValue } from '../e2e/editor.ts';
import { objOf } from '../support/graphs.ts';
import { box, keepFaces } from '../support/shapes.ts';
import { chain } from './preview-engine.ts';

const kinds = {
  solid: (r, g, b) => r > 110 && g > 0.55 * r && g < 0.78 * r && b < 0.52 * r,
  section: (r, g, b) => r > 200 && g > 0.8 * r && b < 0.72 * r,
  source: (r, g, b) => r > 90 && b > g && g > r && b < 1.35 * r,
  hole: (r, g, b) => r > 240 && g < 100 && b > 90,
};

/** How many pixels of the canvas have each kind of colour. */
async function colours(page) {
  await ready(page);
  const style = '.viewport-body > :not(canvas) { visibility: hidden }';
  const { data } = PNG.sync.read(
    await page.screenshot({ clip: await page.locator('.viewport canvas').boundingBox(), style }),
  );
  const counts = Object.fromEntries(Object.keys(kinds).map((name) => [name, 0]));
  for (let at = 0; at < data.length; at += 4) {
    for (const name in kinds) counts[name] += Number(kinds[name](data[at], data[at + 1], data[at + 2]));
  }
  return counts;
}

const press = (page, name) => page.getByRole('toolbar', { name: 'Viewport' }).getByRole('button', { name }).click();

describe.skipIf(!hasChromium)('the viewport in Chromium', () => {
  const open = editorIn();

  /** A cube with y up that lacks its lid. */
  async function openCube(side = 2, corner = [-1, -1, -1]) {
    const cube = keepFaces(
      box(
        corner,
        corner.map((low) => low + side),
      ),
      (at) => at[1] < corner[1] + 0.99 * side,
    );
    const files = { 'mesh.obj': objOf(cube), 'a.windvox.json': JSON.stringify(chain({ resolution: 16 })) };
    return (await open({ files, graph: 'a.windvox.json' })).page;
  }

  it('shows the solid, its voxels, its inside, its source and its holes, and draws only on demand', async () => {
    const page = await openCube();
    expect(await page.evaluate('crossOriginIsolated')).toBe(true);
    const plain = await colours(page);
    expect(plain.solid).toBeGreaterThan(20_000);
    expect(plain.section + plain.source + plain.hole).toBeLessThan(200);
    await press(page, 'Voxels');
    expect((await colours(page)).solid).toBeGreaterThan(20_000);
    await press(page, 'Cutaway');
    expect((await colours(page)).section).toBeGreaterThan(10_000);
    await press(page, 'Cutaway');
    await press(page, 'Defects');
    await see(page.getByRole('group', { name: 'Defects found' })).toHaveText(/Holes\s*1/);
    const marked = await colours(page);
    expect(marked.hole).toBeGreaterThan(500);
    expect(marked.source).toBeGreaterThan(10_000);

    await page.evaluate(() => {
      window.draws = 0;
      new PerformanceObserver((list) => (window.draws += list.getEntriesByName('draw').length)).observe({
        type: 'measure',
      });
    });
    const middle = await centre(page.locator('.viewport canvas'));
    await page.mouse.move(middle.x, middle.y, { steps: 3 });
    await ready(page);
    expect(await page.evaluate('draws')).toBe(0);
    await drag(page, middle, { x: middle.x + 40, y: middle.y });
    await expect.poll(() => page.evaluate('draws'), { timeout: 30_000 }).toBeGreaterThan(0);
  });

  it('does not draw the old picture again on an edit', async () => {
    const page = await openCube();
    await page.evaluate(() => {
      window.drawn = [];
      const measure = performance.measure.bind(performance);
      performance.measure = (name, options) => {
        if (name === 'draw') window.drawn.push(document.querySelector('.viewport').dataset.preview);
        return measure(name, options);
      };
    });
    const old = await page.locator('.viewport').getAttribute('data-preview');
    await typeValue(page, 'solid', 'Resolution', '40');
    await expect.poll(() => page.evaluate('drawn.length'), { timeout: 30_000 }).toBeGreaterThan(0);
    expect(await page.evaluate('drawn')).not.toContain(old);
  });

  it('draws survey coordinates and micrometres alike, and reads values off a dragged slice', async () => {
    const tiny = await colours(await openCube(2e-6, [0, 0, 0]));
    const page = await openCube(2, [500_000, 300, 5_400_000]);
    expect(tiny.solid).toBeGreaterThan(20_000);
    expect((await colours(page)).solid / tiny.solid).toBeCloseTo(1, 2);

    await press(page, 'Slice');
    await see(page.getByRole('figure', { name: 'Legend: Signed distance' })).toBeVisible();
    await ready(page);
    const middle = await centre(page.locator('.viewport canvas'));
    await page.mouse.move(middle.x, middle.y);
    await see(page.locator('.viewport-readout')).toHaveText(/^−0\.375, inside50000[01]\.\d, 30[01]\.\d, 5400001\.0$/);
    const handle = await centre(page.locator('.viewport-handle'));
    await drag(page, handle, { x: handle.x - 400, y: handle.y + 100 });
    await see(page.getByRole('slider', { name: 'Plane position' })).toHaveValue('1');
  });
});
