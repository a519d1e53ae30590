// What the viewport's browser tests see and do.
import { PNG } from 'pngjs';
import { ready } from '../e2e/editor.ts';

const kinds = {
  solid: (r, g, b) => r > 110 && g > 0.55 * r && g < 0.78 * r && b < 0.52 * r,
  section: (r, g, b) => r > 200 && g > 0.8 * r && b < 0.72 * r,
  source: (r, g, b) => r > 90 && b > g && g > r && b < 1.35 * r,
  ghost: (r, g, b) => b > 85 && b > 1.4 * r && b > 1.15 * g && b < 200,
  wire: (r, g, b) => r > 50 && r < 125 && g > 0.6 * r && g < 0.8 * r && b < 0.6 * r,
  red: (r, g, b) => r > 90 && g < 0.4 * r && b < 0.4 * r,
  green: (r, g, b) => g > 90 && r < 0.4 * g && b < 0.4 * g,
  capped: (r, g, b) => g > 110 && r < 0.55 * g && b > 0.5 * g && b < 0.85 * g,
  thickened: (r, g, b) => b > 120 && r > 1.2 * g && b > 1.15 * r,
  open: (r, g, b) => b > 150 && g > 1.15 * r && b > 1.2 * g,
  hole: (r, g, b) => r > 240 && g < 100 && b > 90,
};

/** How many pixels of the canvas have each kind of colour. */
export async function colours(page) {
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

export const press = (page, name) =>
  page.getByRole('toolbar', { name: 'Viewport' }).getByRole('button', { name }).click();

export const caption = (page) => page.locator('.viewport-caption');

/** The volume that the caption states, once the picture is final. */
export async function cubicUnits(page) {
  await ready(page);
  return Number(/([\d.]+) units³/.exec(await caption(page).innerText())[1]);
}

export async function typeInto(page, name, text) {
  await page.locator('.viewport').getByRole('spinbutton', { name, exact: true }).click();
  await page.keyboard.type(`${text}\n`);
}

/** The three numbers of a vector of the active node. */
export function vectorOf(page, label) {
  return page
    .getByRole('complementary', { name: 'Inspector' })
    .getByRole('spinbutton', { name: label })
    .evaluateAll((fields) => fields.map(({ ariaValueNow }) => Number(ariaValueNow)));
}
