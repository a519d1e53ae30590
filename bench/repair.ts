// Reading and repairing at 500,000 and 5 million triangles, each in a fresh process: npm run bench:repair [-- TRIANGLES]
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measureWindvox } from './measure.js';

type Point = readonly [number, number, number];

const large = Number(process.argv[3] ?? 5_000_000);

/** A rippled ring of `2 · side²` triangles. */
function ring(side: number): (index: number) => Point {
  return (index) => {
    const [u, v] = [index % side, Math.floor(index / side)].map((step) => (2 * Math.PI * step) / side);
    const tube = 0.5 + 0.05 * Math.sin(9 * u) * Math.sin(5 * v);
    return [(1 + tube * Math.cos(v)) * Math.cos(u), (1 + tube * Math.cos(v)) * Math.sin(u), tube * Math.sin(v)];
  };
}

function rowOf(side: number, row: number): number[][] {
  const at = (column: number, down: number): number => (column % side) + side * ((row + down) % side);
  return Array.from({ length: side }, (_, column) => [
    [at(column, 0), at(column + 1, 0), at(column + 1, 1)],
    [at(column, 0), at(column + 1, 1), at(column, 1)],
  ]).flat();
}

function* cleanObj(side: number): Generator<Uint8Array> {
  const pointAt = ring(side);
  for (let row = 0; row < side; row++) {
    const points = Array.from({ length: side }, (_, column) => pointAt(row * side + column));
    yield Buffer.from(points.map((point) => `v ${point.map((value) => value.toFixed(7)).join(' ')}\n`).join(''));
  }
  for (let row = 0; row < side; row++) {
    yield Buffer.from(
      rowOf(side, row)
        .map(([a, b, c]) => `f ${a + 1} ${b + 1} ${c + 1}\n`)
        .join(''),
    );
  }
}

/** Unwelded, as STL is, with three faces in ten flipped and one in a thousand doubled. */
function* brokenStl(side: number): Generator<Uint8Array> {
  const pointAt = ring(side);
  const points = Float32Array.from({ length: 3 * side * side }, (_, at) => pointAt(Math.floor(at / 3))[at % 3]);
  const doubled = Math.ceil(side / 500);
  const header = Buffer.alloc(84);
  header.writeUInt32LE(side * (2 * side + doubled), 80);
  yield header;
  for (let row = 0; row < side; row++) {
    const faces = rowOf(side, row);
    const bytes = Buffer.alloc(50 * (faces.length + doubled));
    [...faces, ...faces.slice(0, doubled)].forEach((face, at) => {
      const corners = ((at + 7 * row) * 0.618034) % 1 < 0.3 ? face.toReversed() : face;
      for (let k = 0; k < 9; k++)
        bytes.writeFloatLE(points[3 * corners[Math.floor(k / 3)] + (k % 3)], 50 * at + 12 + 4 * k);
    });
    yield bytes;
  }
}

/** The winding number inside the ring, which is 1 only if the repair worked, takes next to no time beside it. */
function measure(folder: string, name: string, chunks: Iterable<Uint8Array>): { seconds: number; megabytes: number } {
  const file = openSync(join(folder, name), 'w');
  for (const chunk of chunks) writeSync(file, chunk);
  closeSync(file);
  writeFileSync(join(folder, 'at.csv'), '1,0.01,0.02\n');
  const words = `query ${name} --at at.csv --field winding --method exact -o at.npy --backend cpu --json --quiet`.split(
    ' ',
  );
  const { stdout, megabytes } = measureWindvox(folder, words);
  const winding = readFileSync(join(folder, 'at.npy')).subarray(-4).readFloatLE();
  if (!(Math.abs(winding - 1) < 1e-3)) throw new Error(`The winding number inside ${name} is ${winding}`);
  const { seconds } = JSON.parse(stdout) as { seconds: Record<string, number> };
  return { seconds: seconds.import + seconds.repair, megabytes };
}

const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));
try {
  const sides = [large / 10, large].map((triangles) => Math.round(Math.sqrt(triangles / 2)));
  console.log(`| Input | Seconds at ${large / 10} triangles | Seconds at ${large} | Ratio | Peak MB at ${large} |`);
  console.log('|---|--:|--:|--:|--:|');
  for (const [label, name, write] of [
    ['Clean OBJ', 'ring.obj', cleanObj],
    ['STL with flipped and doubled faces', 'ring.stl', brokenStl],
  ] as const) {
    const [few, many] = sides.map((side) => measure(folder, name, write(side)));
    const ratio = `${(many.seconds / few.seconds).toFixed(1)}×`;
    console.log(
      `| ${label} | ${few.seconds.toFixed(2)} | ${many.seconds.toFixed(2)} | ${ratio} | ${many.megabytes.toFixed(0)} |`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
