// What a user does in the editor, in the words that the tests use.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect as expectOnPage } from '@playwright/test';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { drawn, launchChromium, ready, startStudio } from '../../scripts/studio.js';
import { available } from '../support/tools.ts';
import { jitter } from './jitter.ts';

export { menu, ready, typeValue, windvox } from '../../scripts/studio.js';

export const hasChromium = available('chromium', 'chromium', '--version');
export const eventually = (read) => expect.poll(read);
export const see = expectOnPage.configure({ timeout: 30_000 });

/** A box from the origin to (size, 1, 1) that lacks one triangle. */
export function openBox(size = 1) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => `v ${(bits & 1) * size} ${(bits >> 1) & 1} ${bits >> 2}`);
  const faces = ['1 3 4 2', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6', '5 6 8'].map((face) => `f ${face}`);
  return `${[...corners, ...faces].join('\n')}\n`;
}

/** Gives the tests of a suite one browser, and returns what opens the editor in it. Any console error fails the test. */
export function editorIn(options = {}) {
  let browser;
  beforeAll(async () => void (browser = await launchChromium(options)));
  afterAll(() => browser?.close());

  /** `files` are put in a new folder, and the studio is started on `graph` among them. `before` gets the page before it loads. */
  return async function open({ files = {}, graph, before } = {}) {
    const folder = mkdtempSync(join(tmpdir(), 'windvox-editor-'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const studio = await startStudio(graph ? [join(folder, graph)] : []);
    const context = await browser.newContext({
      viewport: { width: 1280, height: 720 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await jitter(context);
    const errors = [];
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    context.on('weberror', (error) => errors.push(error.error().stack));
    onTestFinished(async () => {
      await context.close();
      studio.stop();
      rmSync(folder, { recursive: true });
      expect(errors).toEqual([]);
    });
    const page = await context.newPage();
    await before?.(page);
    await page.goto(studio.url);
    await ready(page);
    return { page, folder, url: studio.url };
  };
}

export const node = (page, id) => page.getByTestId(`rf__node-${id}`);
export const header = (page, id) => node(page, id).locator('.node-title');
export const output = (page, id, name) => node(page, id).locator(`.source[data-handleid="${name}"]`);
export const input = (page, id, name) => node(page, id).locator(`.target[data-handleid="${name}"]`);
export const number = (page, id, name) => node(page, id).getByRole('spinbutton', { name });
export const unsavedMark = (page) => page.getByRole('img', { name: 'Unsaved changes' });

export function nodeIds(page) {
  return page.locator('.react-flow__node').evaluateAll((nodes) => nodes.map(({ dataset }) => dataset.id).toSorted());
}

/** The links as `source>target`. */
export async function wires(page) {
  const labels = await page
    .locator('.react-flow__edge')
    .evaluateAll((edges) => edges.map(({ ariaLabel }) => ariaLabel));
  return labels.map((label) => label.replace(/^.* from (.*) to (.*)$/, '$1>$2')).toSorted();
}

/** Where something comes to rest. A key that frames the view, or a new node, moves things a frame or two later. */
async function restingBox(locator) {
  let box = await locator.boundingBox();
  for (;;) {
    await drawn(locator.page());
    await drawn(locator.page());
    const next = await locator.boundingBox();
    if (next && isDeepStrictEqual(next, box)) return next;
    box = next;
  }
}

export async function centre(place) {
  if ('x' in place) return place;
  const { x, y, width, height } = await restingBox(place);
  return { x: x + width / 2, y: y + height / 2 };
}

/** A point of the node editor, by shares of its width and height. */
export async function onCanvas(page, across, down) {
  const { x, y, width, height } = await page.locator('.node-canvas').boundingBox();
  return { x: x + across * width, y: y + down * height };
}

export async function drag(page, from, to, button = 'left') {
  const [start, end] = [await centre(from), await centre(to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down({ button });
  await page.mouse.move(start.x + 4, start.y);
  await page.mouse.move(end.x, end.y, { steps: 3 });
  await page.mouse.up({ button });
}

export async function chooseNode(page, search) {
  await page.getByRole('combobox', { name: 'Search nodes' }).fill(search);
  await page.keyboard.press('Enter');
}

export async function addNode(page, search, { x, y }) {
  await page.mouse.move(x, y);
  await page.keyboard.press('Shift+A');
  await chooseNode(page, search);
}

/** On the viewport, or on the target there that has this title, which shows while a file is held over the window. */
export async function dropFile(page, name, content, title) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Array.isArray(file.content) ? new Uint8Array(file.content) : file.content], file.name),
      );
      return transfer;
    },
    { name, content },
  );
  const viewport = page.getByRole('region', { name: 'Viewport' });
  await viewport.dispatchEvent('dragover', { dataTransfer });
  const target = title ? page.locator('.drop-targets').getByText(title, { exact: true }) : viewport;
  await target.dispatchEvent('drop', { dataTransfer });
}

export async function pointAt(page, place) {
  const { x, y } = await centre(place);
  await page.mouse.move(x, y, { steps: 2 });
}

export const wire = (page, into) => page.locator(`path[data-link="${into}"]`);

export function windowsWithWork(page, count) {
  return eventually(() => page.evaluate(async () => (await navigator.locks.query()).held.length)).toBe(count);
}

export async function downloadOf(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download', { timeout: 100_000 }), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
