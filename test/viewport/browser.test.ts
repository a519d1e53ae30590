import { describe, expect, it } from 'vitest';
import { centre, drag, editorIn, hasChromium, ready, see, typeValue } from '../e2e/editor.ts';
import { objOf } from '../support/graphs.ts';
import { box, keepFaces } from '../support/shapes.ts';
import { colours, cubicUnits, press, typeInto } from './page.ts';
import { chain } from './preview-engine.ts';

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
    await expect.poll(() => page.evaluate('draws')).toBeGreaterThan(0);
  });

  it('cuts a section under the source too, on a plane that is typed, flipped and tilted', async () => {
    const page = await openCube();
    const plain = await colours(page);
    expect(await cubicUnits(page)).toBeCloseTo(8, 0);
    await press(page, 'Wire');
    expect((await colours(page)).wire).toBeGreaterThan(plain.wire + 3000);
    await press(page, 'Wire');
    await press(page, 'Cutaway');
    const { section } = await colours(page);
    expect(section).toBeGreaterThan(10_000);
    await press(page, 'Defects');
    const covered = await colours(page);
    expect(covered.source).toBeGreaterThan(plain.source + 400);
    expect(covered.section / section).toBeGreaterThan(0.9);
    await press(page, 'Defects');

    await page.getByRole('button', { name: 'Flip', exact: true }).click();
    expect((await colours(page)).section).toBeLessThan(200);
    await page.getByRole('button', { name: 'Flip', exact: true }).click();
    await typeInto(page, 'Plane at', '1.2');
    expect((await colours(page)).section).toBeLessThan(200);
    // Tilted, it now takes off one edge of the cube.
    await typeInto(page, 'Tilt about Y', '45');
    const { section: corner } = await colours(page);
    expect(corner).toBeGreaterThan(0.3 * section);
    expect(corner).toBeLessThan(0.9 * section);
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
    await expect.poll(() => page.evaluate('drawn.length')).toBeGreaterThan(0);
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
    await see(page.locator('.viewport-readout')).toHaveText(
      /^Inside, beyond the band of 0\.37550000[01]\.\d, 30[01]\.\d, 5400001\.0$/,
    );
    const handle = await centre(page.locator('.viewport-handle'));
    await drag(page, handle, { x: handle.x - 400, y: handle.y + 100 });
    await see(page.getByRole('slider', { name: 'Plane position' })).toHaveValue('1');
  });
});
