import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { List } from './list.ts';
import { MeshBuilder } from './mesh-builder.ts';
import { PointTable } from './point-table.ts';
import { inSlices, viewOf, type Model, type ReadContext } from './reader.ts';
import { checkLimit, coordinateFault, isCoordinate, NothingInFile, quoted, truncated } from './refusals.ts';
import { LINE_END, Scanner } from './scanner.ts';
import { decodeText, narrowText } from './text.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

export async function readStl(bytes: Uint8Array, { task }: ReadContext): Promise<Model> {
  const mesh = new MeshBuilder();
  if (isText(bytes)) await readText(narrowText(bytes), mesh, task);
  else await readBinary(bytes, mesh, task);
  if (mesh.triangles.length === 0) throw new NothingInFile('it holds no geometry: there are no triangles');
  return { geometry: await mesh.finish(task), up: 'z' };
}

/** Many binary files begin with "solid" too, so the size and the content decide. */
function isText(bytes: Uint8Array): boolean {
  if (bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true)) {
    return false;
  }
  const start = decodeText(narrowText(bytes.subarray(0, 4096)));
  if (/\bfacet\s+normal\s[^]*\bvertex\s/i.test(start)) return true;
  return /^\s*solid/i.test(start) && !start.includes('\0') && (start.includes('\n') || bytes.length < HEADER_BYTES);
}

async function readBinary(bytes: Uint8Array, mesh: MeshBuilder, task: Task): Promise<void> {
  if (bytes.length < HEADER_BYTES) throw truncated(bytes.length, `inside the header of ${HEADER_BYTES} bytes`);
  const view = viewOf(bytes);
  const { count, littleEndian } = facetCount(view, task);
  checkLimit(count, 'triangles');
  mesh.positions.reserve(3 * Math.ceil(0.55 * count));
  const table = new PointTable(mesh.positions, count / 2);
  const triangles = mesh.triangles.reserve(3 * count);
  await inSlices(count, task, (from, to) => {
    for (let corner = 3 * from; corner < 3 * to; corner++) {
      const start = HEADER_BYTES + FACET_BYTES * ((corner / 3) | 0) + 12 + 12 * (corner % 3);
      for (let axis = 0; axis < 3; axis++) {
        const value = view.getFloat32(start + 4 * axis, littleEndian);
        if (!isCoordinate(value)) throw new InputError(`byte ${start + 4 * axis}: ${coordinateFault(value)}`);
        table.point[axis] = value;
      }
      triangles[corner] = table.add();
    }
  });
  mesh.triangles.length = 3 * count;
}

function facetCount(view: DataView, task: Task): { count: number; littleEndian: boolean } {
  const stated = view.getUint32(80, true);
  const room = (view.byteLength - HEADER_BYTES) / FACET_BYTES;
  if (stated === room) return { count: stated, littleEndian: true };
  if (view.getUint32(80, false) === room) return { count: room, littleEndian: false };
  if (stated > room) {
    const needed = HEADER_BYTES + FACET_BYTES * stated;
    throw truncated(view.byteLength, `but its ${formatCount(stated)} triangles need ${formatCount(needed)} bytes`);
  }
  // Writers that stream never come back to fill in the count.
  if (stated === 0 && Number.isInteger(room)) return { count: room, littleEndian: true };
  const rest = new Uint8Array(view.buffer, view.byteOffset, view.byteLength).subarray(
    HEADER_BYTES + FACET_BYTES * stated,
  );
  if (rest.length >= FACET_BYTES && rest.some((byte) => byte !== 0)) {
    task.warn(
      `The STL file has ${formatCount(rest.length)} bytes after its ${formatCount(stated)} triangles, which are left out`,
    );
  }
  return { count: stated, littleEndian: true };
}

/** Goes by words, not lines: some writers put a whole facet on one line. */
async function readText(text: Uint8Array, mesh: MeshBuilder, task: Task): Promise<void> {
  const scanner = new Scanner(text);
  const table = new PointTable(mesh.positions, text.length / 400);
  const corners = new List(Uint32Array);
  let open = false;

  function take(keyword: string): boolean {
    for (let i = 0; i < keyword.length; i++) {
      if ((text[scanner.at + i] | 32) !== keyword.charCodeAt(i)) return false;
    }
    scanner.at += keyword.length;
    return true;
  }

  function endFacet(): void {
    if (corners.length === 0) return;
    if (corners.length < 3) throw scanner.fault(`a facet needs 3 vertices, and this one has ${corners.length}`);
    mesh.addFace(corners.values, corners.length);
    corners.length = 0;
  }

  /** Normals are never used, and are often not even numbers. */
  function skipNormal(): void {
    for (let word = 0; word < 3 && scanner.peek() !== LINE_END; word++) {
      if (take('outer')) return;
      do scanner.at++;
      while (text[scanner.at] > 32);
    }
  }

  await scanner.readAll(task, (end) => {
    while (scanner.at < end && scanner.findContent()) {
      if (take('vertex')) {
        scanner.point(table.point, 0);
        corners.push(table.add());
      } else if (take('normal')) skipNormal();
      else if (take('facet')) {
        endFacet();
        open = true;
      } else if (take('end')) {
        endFacet();
        scanner.peek();
        if (take('facet')) open = false;
        else if (take('solid')) {
          open = false;
          scanner.nextLine();
        }
      } else if (take('solid')) {
        mesh.startPart(scanner.rest());
        open = true;
        scanner.nextLine();
      } else if (take('color')) scanner.nextLine();
      else if (!take('outer') && !take('loop')) {
        const word = quoted(scanner.word());
        throw scanner.fault(scanner.done ? `the file is truncated at ${word}` : `${word} is not a word of STL`);
      }
    }
    mesh.checkLimits();
  });
  if (open || corners.length > 0) throw scanner.fault('the file is truncated: it ends in the middle of a facet');
  if (!/end\s*solid/i.test(decodeText(text.subarray(-1024)))) {
    task.warn('The STL file does not end with "endsolid", so it may be truncated');
  }
}
