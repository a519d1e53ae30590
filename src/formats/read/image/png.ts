import type { Task } from '../../../core/task.ts';
import { viewOf } from '../reader.ts';
import { concatenate } from '../text.ts';
import { damaged, type OpenImage } from './decoder.ts';
import { unzlib } from './unzlib.ts';

const [GREY, RGB, INDEXED, GREY_ALPHA, RGBA] = [0, 2, 3, 4, 6];
const CHANNELS = new Map([
  [GREY, 1],
  [RGB, 3],
  [INDEXED, 1],
  [GREY_ALPHA, 2],
  [RGBA, 4],
]);

/** Each pass of an image: its first column and row, and its steps across and down. */
const WHOLE = [[0, 0, 1, 1]];
const INTERLACED = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'].map((pass) => Array.from(pass, Number));

interface Png {
  readonly width: number;
  readonly height: number;
  /** Bits of one sample. */
  readonly depth: number;
  readonly type: number;
  readonly channels: number;
  readonly interlaced: boolean;
  readonly chunks: ReadonlyMap<string, readonly Uint8Array[]>;
}

/** fast-png is not used: it inflates without a bound and without a pause. */
export function openPng(bytes: Uint8Array): OpenImage {
  const chunks = chunksOf(bytes);
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13) throw damaged('PNG');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [depth, type, , , interlace] = header.subarray(8);
  const channels = CHANNELS.get(type);
  const depths = type === GREY ? [1, 2, 4, 8, 16] : type === INDEXED ? [1, 2, 4, 8] : [8, 16];
  if (!channels || !depths.includes(depth) || (type === INDEXED && !chunks.has('PLTE'))) throw damaged('PNG');
  const png = { width, height, depth, type, channels, interlaced: interlace === 1, chunks };
  return { width, height, decode: async (task) => ({ width, height, texels: await decode(png, task) }) };
}

function chunksOf(bytes: Uint8Array): Map<string, Uint8Array[]> {
  const view = viewOf(bytes);
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    const name = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (!/^(IHDR|PLTE|tRNS|IDAT)$/.test(name) || view.getUint32(at) === 0) continue;
    const chunk = bytes.subarray(at + 8, at + 8 + view.getUint32(at));
    if (!chunks.get(name)?.push(chunk)) chunks.set(name, [chunk]);
  }
  return chunks;
}

async function decode(png: Png, task: Task): Promise<Uint8Array> {
  const { width, height, depth, channels } = png;
  const passes = (png.interlaced ? INTERLACED : WHOLE).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
  });
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0);
  const filtered = await unzlib(concatenate(png.chunks.get('IDAT') ?? []), size, 'its PNG data', task);
  const texels = new Uint8Array(4 * width * height);
  const expand = expanderOf(png, texels);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += rowBytes + 1) {
      const row = filtered.subarray(at + 1, at + 1 + rowBytes);
      unfilter(filtered[at], row, above, Math.ceil((channels * depth) / 8));
      expand(row, columns, 4 * ((top + y * down) * width + left), 4 * across);
      above = row;
      if (y % 64 === 63) await task.pause();
    }
  }
  return texels;
}

/** Each byte is stored as its difference from a guess, made from the pixels to its left and above it. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) for (let i = step; i < length; i++) row[i] += row[i - step];
  else if (filter === 2) for (let i = 0; i < length; i++) row[i] += above[i];
  else if (filter === 3) for (let i = 0; i < length; i++) row[i] += ((i < step ? 0 : row[i - step]) + above[i]) >> 1;
  else if (filter === 4) for (let lane = 0; lane < step; lane++) addPaeth(row, above, lane, step);
  else if (filter !== 0) throw damaged('PNG');
}

function addPaeth(row: Uint8Array, above: Uint8Array, lane: number, step: number): void {
  for (let i = lane, left = 0, corner = 0; i < row.length; i += step) {
    const up = above[i];
    const fromLeft = Math.abs(up - corner);
    const fromUp = Math.abs(left - corner);
    const fromCorner = Math.abs(left + up - 2 * corner);
    const guess = fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
    row[i] = left = (row[i] + guess) & 255;
    corner = up;
  }
}

type Expand = (row: Uint8Array, columns: number, start: number, stride: number) => void;

/** Writes a row's pixels as four bytes each. Of 16 bits, the high byte is kept. */
function expanderOf(png: Png, texels: Uint8Array): Expand {
  const { type, depth, channels } = png;
  if (channels === 1 && depth <= 8) {
    const palette = new Int32Array(paletteOf(png).buffer);
    const words = new Int32Array(texels.buffer);
    return (row, columns, start, stride) => {
      if (depth === 8 && stride === 4) return lookUp(row, palette, words.subarray(start >> 2));
      for (let x = 0, bit = 0; x < columns; x++, bit += depth) {
        words[(start + x * stride) >> 2] = palette[(row[bit >> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1)];
      }
    };
  }
  const size = depth / 8;
  const next = channels >= 3 ? size : 0;
  const alpha = type === RGBA || type === GREY_ALPHA ? (channels - 1) * size : 0;
  // The one colour that is clear, in samples of 16 bits whatever the depth.
  const clear = png.chunks.get('tRNS')?.[0].filter((_, i) => size === 2 || i % 2 === 1);
  return (row, columns, start, stride) => {
    if (type === RGBA && size === 1 && stride === 4) return texels.set(row, start);
    for (let x = 0, from = 0, to = start; x < columns; x++, from += channels * size, to += stride) {
      texels[to] = row[from];
      texels[to + 1] = row[from + next];
      texels[to + 2] = row[from + 2 * next];
      texels[to + 3] = alpha ? row[from + alpha] : clear && matches(clear, row, from) ? 0 : 255;
    }
  };
}

function lookUp(row: Uint8Array, palette: Int32Array, words: Int32Array): void {
  for (let x = 0; x < row.length; x++) words[x] = palette[row[x]];
}

function matches(clear: Uint8Array, row: Uint8Array, from: number): boolean {
  return clear.every((byte, i) => byte === row[from + i]);
}

/** Greys of up to 8 bits are looked up like indexed colours. */
function paletteOf({ type, depth, chunks }: Png): Uint8Array {
  const [colours, alphas] = [chunks.get('PLTE')?.[0], chunks.get('tRNS')?.[0]];
  return new Uint8Array(1024).map((_, i) => {
    const [index, lane] = [i >> 2, i & 3];
    if (type === INDEXED) return lane < 3 ? (colours?.[3 * index + lane] ?? 0) : (alphas?.[index] ?? 255);
    return lane < 3 ? (255 * index) / (2 ** depth - 1) : alphas?.[1] === index ? 0 : 255;
  });
}
