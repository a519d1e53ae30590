import { describe, expect, it } from 'vitest';
import { centre, editorIn, eventually, hasChromium, see } from '../e2e/editor.ts';
import { graph, objOf } from '../support/graphs.ts';
import { box, join, keepFaces, sphere } from '../support/shapes.ts';
import { colours, cubicUnits, press } from './page.ts';
import { previewEngine, VOLUME } from './preview-engine.ts';

/** A ball with a hole in its top, which is capped, and beside it a trough, which is left open and thickened. */
const BALL = keepFaces(sphere(1, [-1.3, 0, 0]), ([, y]) => y < 0.85);
const TROUGH = keepFaces(box([0.3, -1, -1], [2.3, 0, 1]), ([x, y]) => y < 0 && x < 2.3);

const solid = (parameters) =>
  graph(
    { import: ['import', { path: 'mesh.obj' }], solid: ['mesh-to-volume', { resolution: 40, ...parameters }] },
    'import.geometry -> solid.geometry',
  );

it('a listed place belongs to the chamber around it, and one in none is a stray', async () => {
  const engine = previewEngine(join(BALL, TROUGH));
  const decide = async (parameters) =>
    (await engine.decisions({ id: 1, document: solid(parameters), target: VOLUME, maxResolution: 64 })).result;
  const facts = ({ chambers }) =>
    chambers.map(({ place, solid: filled, overrules }) => [
      Math.sign(place[0]),
      filled,
      overrules.map(({ verdict }) => verdict),
    ]);

  const plain = await decide({});
  expect(facts(plain)).toEqual([
    [-1, true, []],
    [1, false, []],
  ]);
  const { frame, positions, triangles } = plain.chambers[0].mouth;
  expect(triangles.length).toBeGreaterThan(30);
  for (const point of triangles) expect(frame.centre[1] + frame.unit * positions[3 * point + 1]).toBeGreaterThan(0.6);

  const overruled = await decide({ open: '-1.5,-0.4,0.2', fill: '1,-0.8,0; 9,9,9' });
  expect(facts(overruled)).toEqual([
    [-1, false, ['open']],
    [1, true, ['fill']],
  ]);
  expect(overruled.strays).toEqual([{ node: 'solid', verdict: 'fill', place: [9, 9, 9] }]);
});

it('a draft goes by the winding number alone, unless it is to be faithful or a chamber is overruled', async () => {
  const job = { id: 1, target: VOLUME, maxResolution: 16, draft: true, volumeStyle: 'surface', known: [] };
  const drafted = async (parameters, faithful) => {
    const { result, summary } = await previewEngine(BALL).scene({ ...job, faithful, document: solid(parameters) });
    return ['chambers' in summary.seconds, result.has.decisions];
  };
  expect(await drafted({})).toEqual([false, true]);
  expect(await drafted({}, true)).toEqual([true, true]);
  expect(await drafted({ open: '-1.3,0,0' })).toEqual([true, true]);
});

it('there are no decisions to show under another rule', async () => {
  const job = { id: 1, target: VOLUME, maxResolution: 8, volumeStyle: 'surface', known: [] };
  const has = async (rule) =>
    (await previewEngine(box()).scene({ ...job, document: solid({ rule }) })).result.has.decisions;
  expect([await has('auto'), await has('nonzero')]).toEqual([true, false]);
});

describe.skipIf(!hasChromium)('decisions in Chromium', () => {
  const open = editorIn();

  it('are shown in colour; a click fills a chamber, and a second takes that back', async () => {
    const files = { 'mesh.obj': objOf(join(BALL, TROUGH)), 'a.windvox.json': JSON.stringify(solid({})) };
    const { page } = await open({ files, graph: 'a.windvox.json' });
    const before = await cubicUnits(page);
    await press(page, 'Decisions');
    const list = page.getByRole('group', { name: 'Decisions made' });
    await see(list).toHaveText(/Thickened.*Capped.*Open.*Fill/);
    const { capped, thickened, open: left } = await colours(page);
    expect(Math.min(capped, thickened, left)).toBeGreaterThan(500);

    const middle = await centre(page.locator('.viewport canvas'));
    const trough = [middle.x + 100, middle.y + 60];
    await page.mouse.move(...trough);
    await see(page.locator('.viewport-readout')).toHaveText(/^Open, .*Click to fill$/);
    await page.mouse.click(...trough);
    await see(list).toContainText('Filled by you');
    expect(await cubicUnits(page)).toBeGreaterThan(before + 0.2);
    await page.mouse.click(...trough);
    await eventually(() => cubicUnits(page)).toBe(before);
    await see(page.locator('.viewport-pin')).toHaveCount(0);

    await list.getByRole('button', { name: /Capped/ }).press('Enter');
    await see(list).toContainText('Opened by you');
    expect(await cubicUnits(page)).toBeLessThan(before - 1);
  });
});
