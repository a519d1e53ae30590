// Drives the built editor in Chromium, for the tests, the benchmark and the screenshot.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { root } from './tools.js';

export const windvox = join(root, 'dist/node/windvox.js');

/**
 * @param {string[]} words What follows `windvox studio`.
 * @returns {Promise<{ url: string, stop: () => void }>}
 */
export async function startStudio(words = []) {
  const server = spawn(process.execPath, [windvox, 'studio', ...words, '--port', '0', '--no-open']);
  let complaints = '';
  server.stderr.on('data', (text) => (complaints += text));
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), once(server, 'close')]);
  if (typeof url !== 'string') throw new Error(`windvox studio did not start: ${complaints}`);
  return { url, stop: () => void server.kill() };
}

/**
 * Without `webgpu` the page gets no adapter unless the machine has a GPU. With it, it gets a software one at least.
 * @param {{ webgpu?: boolean }} options
 * @returns {Promise<import('@playwright/test').Browser>}
 */
export function launchChromium({ webgpu = false } = {}) {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  return chromium.launch({ executablePath: paths.find(existsSync), args: webgpu ? ['--enable-unsafe-webgpu'] : [] });
}

/**
 * Waits until the page has drawn its next frame.
 * @param {import('@playwright/test').Page} page
 * @returns {Promise<void>}
 */
export function drawn(page) {
  return page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
}

/**
 * Waits until the status bar says that evaluation has ended, and its picture is drawn.
 * @param {import('@playwright/test').Page} page
 * @returns {Promise<void>}
 */
export async function ready(page) {
  // An edit takes a frame to reach the engine.
  await drawn(page);
  await page
    .getByRole('status')
    .getByText(/^(Ready|Failed)$/)
    .waitFor({ timeout: 100_000 });
  await drawn(page);
}

/**
 * Chooses from the menus, as in `menu(page, 'File', 'Examples', 'Broken Shape')`.
 * @param {import('@playwright/test').Page} page
 * @param {string[]} labels
 * @returns {Promise<void>}
 */
export async function menu(page, ...labels) {
  for (const label of labels) await page.locator('[role^=menuitem]').getByText(label, { exact: true }).last().click();
}

/**
 * Types a value into a number on a node.
 * @param {import('@playwright/test').Page} page
 * @param {string} node
 * @param {string} label
 * @param {string} text
 * @returns {Promise<void>}
 */
export async function typeValue(page, node, label, text) {
  await page.getByTestId(`rf__node-${node}`).getByRole('spinbutton', { name: label }).click();
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
}
