import { describe, expect, it } from 'vitest';
import { centre, drag, editorIn, eventually, hasChromium, nodeIds, ready, see, wires } from '../e2e/editor.ts';
import { graph, objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { caption, colours, cubicUnits, press, vectorOf } from './page.ts';

/** A cube of side 2, less one of side 1 that lies clear of it along x. */
const files = {
  'a.obj': objOf(box()),
  'b.obj': objOf(box([1.5, -0.5, -0.5], [2.5, 0.5, 0.5])),
  'a.windvox.json': JSON.stringify(
    graph(
      {
        a: ['import', { path: 'a.obj' }],
        b: ['import', { path: 'b.obj' }],
        solid: ['mesh-to-volume', { resolution: 20 }],
        cutter: ['mesh-to-volume', { resolution: 10 }],
        cut: ['sdf-boolean', { operation: 'difference' }],
      },
      'a.geometry -> solid.geometry',
      'b.geometry -> cutter.geometry',
      'solid.volume -> cut.a',
      'cutter.volume -> cut.b',
    ),
  ),
};

const handle = (page, name) => page.locator(`[data-handle="${name}"] :is(.knob, .hub)`);

describe.skipIf(!hasChromium)('placing in the viewport', () => {
  const open = editorIn();

  it('moves, turns and scales an operand by keys and by its gizmo, each as one step of undo', async () => {
    const { page } = await open({ files, graph: 'a.windvox.json' });
    const whole = await cubicUnits(page);
    const middle = await centre(page.locator('.viewport canvas'));
    // The ghost lies to the right of the solid, and a click selects it.
    await page.mouse.click(middle.x + 130, middle.y + 10);
    await see(handle(page, 'Move X')).toBeVisible();
    expect((await colours(page)).ghost).toBeGreaterThan(3000);

    await page.keyboard.type('gx-2');
    await see(page.locator('.viewport-drag')).toContainText('Move X [−2|]');
    await page.keyboard.press('Escape');
    expect(await nodeIds(page)).not.toContain('transform');
    await page.keyboard.type('gx-2\n');
    expect(await wires(page)).toEqual(expect.arrayContaining(['b>transform', 'transform>cutter']));
    await eventually(() => cubicUnits(page)).toBeCloseTo(whole - 1, 1);

    // It turns and shrinks about its own middle, which is now the origin.
    await page.keyboard.type('rz90\n');
    await page.keyboard.type('s.5\n');
    expect(await vectorOf(page, 'Rotation')).toEqual([0, 0, 90]);
    expect(await vectorOf(page, 'Translation')).toEqual([0, -1, 0]);
    await eventually(() => cubicUnits(page)).toBeCloseTo(whole - 1 / 8, 1);

    const [hub, tip] = [await centre(handle(page, 'Move')), await centre(handle(page, 'Move Y'))];
    await drag(page, tip, { x: tip.x + 30, y: tip.y - 40 });
    const [x, y, z] = await vectorOf(page, 'Translation');
    expect([x, z]).toEqual([0, 0]);
    expect(y).toBeGreaterThan(-0.8);
    await eventually(async () => Math.abs(hub.y - 40 - (await centre(handle(page, 'Move'))).y)).toBeLessThan(3);
    await page.keyboard.press('Control+z');
    await eventually(() => vectorOf(page, 'Translation')).toEqual([0, -1, 0]);
  });

  it('crops the grid by the faces of its box, which cannot be reversed', async () => {
    const { page } = await open({ files, graph: 'a.windvox.json' });
    await page.getByTestId('rf__node-solid').locator('.node-title').click();
    await press(page, 'Box');
    await ready(page);
    const [top, bottom] = [await centre(handle(page, 'Box max Y')), await centre(handle(page, 'Box min Y'))];
    await drag(page, top, { x: top.x, y: (top.y + bottom.y) / 2 });
    const [, height] = await vectorOf(page, 'Box Max');
    expect(Math.abs(height)).toBeLessThan(0.25);
    // To within one layer of voxels, each 0.13 high.
    await eventually(async () => Math.abs((await cubicUnits(page)) - 4 * (1 + height))).toBeLessThan(4 * 0.13);
    await drag(page, handle(page, 'Box max Y'), { x: top.x, y: bottom.y + 60 });
    await ready(page);
    const [low, high] = [await vectorOf(page, 'Box Min'), await vectorOf(page, 'Box Max')];
    expect(high[1] - low[1]).toBeGreaterThan(0);
    expect(high[1] - low[1]).toBeLessThan(0.1);
    await press(page, 'Box');
    await see(caption(page)).toContainText('26 × 26 × 26');
  });
});
