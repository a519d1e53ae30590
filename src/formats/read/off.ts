import { formatCount } from '../../core/format-count.ts';
import { List } from './list.ts';
import { MeshBuilder } from './mesh-builder.ts';
import { withNormals } from './normals.ts';
import { inSlices, type Model, type ReadContext } from './reader.ts';
import { checkLimit, indexFault, quoted } from './refusals.ts';
import { Scanner } from './scanner.ts';
import { narrowText } from './text.ts';

export async function readOff(bytes: Uint8Array, { task, colour }: ReadContext): Promise<Model> {
  const scanner = new Scanner(narrowText(bytes));
  const { points, faces, hasNormals, hasColours } = readHeader(scanner);
  const colours = colour ? new (await import('./colour/off-colours.ts')).OffColours() : undefined;
  const mesh = new MeshBuilder();
  const positions = mesh.positions.reserve(3 * points);
  const normals = hasNormals && faces === 0 ? new Float32Array(3 * points) : undefined;
  const row = new List(Float64Array);

  function findRow(index: number, count: number, what: string): void {
    if (scanner.findContent()) return;
    throw scanner.fault(`the file is truncated: it ends after ${formatCount(index)} of ${formatCount(count)} ${what}`);
  }

  function readFace(): void {
    if (scanner.numbers(row.values, 0, 1) < 1) throw scanner.missingNumber(0, 1);
    const count = row.values[0];
    if (!Number.isInteger(count) || count < 0 || count > scanner.bytes.length - scanner.at) {
      throw scanner.fault(`${count} is not a face's number of corners`);
    }
    const corners = row.reserve(count);
    const found = scanner.numbers(corners, 0, count);
    if (found < count) throw scanner.missingNumber(found + 1, count + 1);
    for (let i = 0; i < count; i++) {
      const index = corners[i];
      if (index >>> 0 !== index || index >= points) throw scanner.fault(indexFault(index, points));
    }
    if (count === 2) mesh.addPolyline(corners, count);
    else mesh.addFace(corners, count);
    colours?.read(scanner, 'face', mesh.triangles.length / 3);
  }

  await inSlices(points, task.part(0, 0.5), (from, to) => {
    for (let point = from; point < to; point++) {
      findRow(point, points, 'vertices');
      scanner.point(positions, 3 * point, faces === 0);
      const wantsNormal = hasNormals && (normals || colours);
      if (wantsNormal && scanner.numbers(row.values, 0, 3) === 3) normals?.set(row.values.subarray(0, 3), 3 * point);
      if (hasColours) colours?.read(scanner, 'point', point + 1);
      scanner.nextLine();
    }
  });
  mesh.positions.length = 3 * points;
  mesh.triangles.reserve(3 * faces);
  await inSlices(faces, task.part(0.5, 1), (from, to) => {
    for (let face = from; face < to; face++) {
      findRow(face, faces, 'faces');
      readFace();
      scanner.nextLine();
    }
  });
  scanner.checkDecimalMarks();
  if (scanner.findContent())
    task.warn(`The OFF file goes on after its ${formatCount(faces)} faces, and the rest is left out`);
  const bare = await mesh.finish(task);
  return { geometry: withNormals(colours?.paint(bare) ?? bare, normals, task), up: 'z' };
}

function readHeader(scanner: Scanner): { points: number; faces: number; hasNormals: boolean; hasColours: boolean } {
  scanner.findContent();
  const line = scanner.rest();
  // The keyword is optional, and ModelNet's files have the counts right behind it: OFF490 518 0.
  const keyword = /^(ST)?C?N?C?OFF/i.exec(line)?.[0] ?? '';
  if (/^\w*OFF\s+BINARY/i.test(line)) throw scanner.fault('binary OFF is not read: save it as text');
  if (!keyword && !/^\d/.test(line)) throw scanner.fault(`it is not a 3D OFF file: it begins with ${quoted(line)}`);
  scanner.at += keyword.length;
  scanner.findContent();
  const counts = new Float64Array(2);
  const found = scanner.numbers(counts, 0, 2);
  if (found < 2) throw scanner.missingNumber(found, 2);
  const [points, faces] = counts;
  if (!counts.every((count) => Number.isInteger(count) && count >= 0)) {
    throw scanner.fault(`${points} and ${faces} are not counts of vertices and faces`);
  }
  if (6 * points + 2 * faces > scanner.bytes.length) {
    throw scanner.fault(
      `the file is truncated: it is too short for ${formatCount(points)} vertices and ${formatCount(faces)} faces`,
    );
  }
  checkLimit(points, 'points');
  checkLimit(faces, 'triangles');
  scanner.nextLine();
  return { points, faces, hasNormals: /N/i.test(keyword), hasColours: /C/i.test(keyword) };
}
