// What it costs to refuse an archive that is packed as far as the limits allow and has a fault at its very end, against
// reading an honest 3MF of the same size: node bench/refusal.js [MEGABYTES]
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { measureWindvox } from './measure.js';

const size = 1e6 * Number(process.argv[2] ?? 11);
const MODEL = '3D/3dmodel.model';
const OPEN = '<model><resources><object id="1"><mesh><vertices>';

/**
 * An archive of about `size` bytes, whose first file has `count` of `unit` between a head and a tail.
 * @param {string} name
 * @param {[head: string, unit: string, tail: string]} pieces
 * @param {number} count
 * @returns {Uint8Array}
 */
function crafted(name, [head, unit, tail], count) {
  const text = Buffer.concat([
    Buffer.from(head),
    Buffer.alloc(Math.floor(count) * unit.length, unit),
    Buffer.from(tail),
  ]);
  return zipSync({ [name]: [text, { level: 1 }], padding: [randomBytes(size), { level: 0 }] });
}

/** @returns {Uint8Array} */
function honest() {
  // A point of random digits packs to about 11 bytes.
  const points = Array.from({ length: size / 11 }, (_, i) => {
    const [x, y, z] = [1, 2, 3].map((axis) => Math.sin(axis * i * i).toFixed(6));
    return `<vertex x="${x}" y="${y}" z="${z}"/>\n`;
  });
  const close = '</vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh></object></resources>';
  return zipSync({
    [MODEL]: Buffer.from(`${OPEN}${points.join('')}${close}<build><item objectid="1"/></build></model>`),
  });
}

const points = '#usda 1.0\ndef Points "a" {\npoint3f[] points = [';
/** @type {[name: string, label: string, make: () => Uint8Array][]} */
const cases = [
  ['honest.3mf', 'An honest 3MF, read', honest],
  [
    'a.3mf',
    '3MF of vertices',
    () => crafted(MODEL, [OPEN, '<vertex x="1.5" y="2.25" z="3.125"/>', '<vertex x="?"/>'], size),
  ],
  [
    'b.3mf',
    '3MF of attributes',
    () => crafted(MODEL, [OPEN, `<a ${'b="" '.repeat(250)}/>`, '<vertex x="?"/>'], size / 26),
  ],
  ['a.usdz', 'USDZ of points', () => crafted('a.usda', [points, '(1,2,3.5),', '(1,2,?)]}'], 5 * size)],
];

const folder = mkdtempSync(join(tmpdir(), 'windvox-refusal-'));

/**
 * `measureWindvox` throws what the command printed, which ends with its peak of memory in kilobytes.
 * @param {string} name
 * @returns {{ seconds: number, megabytes: number }}
 */
function measureRefusal(name) {
  const start = performance.now();
  try {
    measureWindvox(folder, ['inspect', name]);
  } catch (error) {
    const peak = /error: .*(?:not a number|limit)[^]* (\d+)$/.exec(String(error))?.[1];
    if (!peak) throw error;
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(peak) / 1024 };
  }
  throw new Error(`${name} was not refused`);
}

try {
  console.log('| File | Seconds | Against the honest file | MB |\n|---|--:|--:|--:|');
  let usual = 0;
  for (const [name, label, make] of cases) {
    writeFileSync(join(folder, name), make());
    const { seconds, megabytes } = usual ? measureRefusal(name) : measureWindvox(folder, ['inspect', name]);
    usual ||= seconds;
    console.log(`| ${label} | ${seconds.toFixed(1)} | ${(seconds / usual).toFixed(1)} | ${megabytes.toFixed(0)} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
