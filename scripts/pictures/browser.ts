// What Chromium draws for the pictures: lettering, and the editor.
import type { Browser, Page } from '@playwright/test';
import { launchChromium, ready, startStudio } from '../studio.js';
import { pictureOf, sideBySide, stacked, type Picture } from './picture.ts';

const CAPTION_HEIGHT = 32;

let browser: Promise<Browser> | undefined;

async function newPage(width: number, height: number): Promise<Page> {
  return (await (browser ??= launchChromium())).newPage({ viewport: { width, height } });
}

export async function closeBrowser(): Promise<void> {
  await (await browser)?.close();
}

/** The pictures in a row, each over its caption. One that is an option is set as code. */
export async function captioned(pictures: Readonly<Record<string, Picture>>): Promise<Picture> {
  const row = sideBySide(...Object.values(pictures));
  const cells = Object.entries(pictures).map(([text, { width }]) => {
    const font = text.startsWith('-') ? 'monospace' : 'sans-serif';
    return `<div style="width: ${width}px; font: 14px/${CAPTION_HEIGHT}px ${font}">${text}</div>`;
  });
  const page = await newPage(row.width, CAPTION_HEIGHT);
  // A layer of its own turns off the coloured fringes of subpixel text.
  const style = 'margin: 0; display: flex; text-align: center; color: #333; will-change: opacity';
  await page.setContent(`<body><div style="position: fixed; inset: 0; ${style}">${cells.join('')}</div>`);
  return stacked(row, pictureOf(await page.screenshot().finally(() => page.close())));
}

/** Imports a model into the editor, and returns the screenshot that `shoot` takes. */
export async function inEditor(model: string, shoot: (page: Page) => Promise<Uint8Array>): Promise<Picture> {
  const studio = await startStudio();
  const page = await newPage(1280, 800);
  try {
    await page.goto(studio.url);
    await ready(page);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Control+I')]);
    await chooser.setFiles(model);
    await page.getByTestId('rf__node-mesh-to-volume').waitFor();
    await ready(page);
    return pictureOf(await shoot(page));
  } finally {
    await page.close();
    studio.stop();
  }
}
