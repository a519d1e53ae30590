import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import type { ObjColours } from './colour/obj-colours.ts';
import { List } from './list.ts';
import { MeshBuilder } from './mesh-builder.ts';
import { withNormals } from './normals.ts';
import type { Model, ReadContext } from './reader.ts';
import { indexFault, quoted } from './refusals.ts';
import { LINE_END, Scanner } from './scanner.ts';
import { decodeText, narrowText } from './text.ts';

export async function readObj(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { task } = context;
  const scanner = new Scanner(narrowText(bytes));
  const colours = context.colour ? new (await import('./colour/obj-colours.ts')).ObjColours(scanner) : undefined;
  const parser = new ObjParser(scanner, colours);
  await scanner.readAll(task, (end) => parser.readUpTo(end));
  if (parser.mesh.triangles.length + parser.mesh.segments.length > 0) scanner.refuseBlanks();
  parser.checkIndices();
  checkEnd(scanner, parser.mesh, task);
  if (parser.freeForm) {
    if (parser.mesh.triangles.length === 0) {
      throw new InputError('it holds only free-form (NURBS) shapes: export them as polygons');
    }
    task.warn('The free-form (NURBS) shapes of the OBJ file are left out: export them as polygons');
  }
  if (parser.shortFaces > 0) task.note(`Left out ${formatCount(parser.shortFaces)} faces of fewer than three corners`);
  const bare = await parser.mesh.finish(task);
  const geometry = colours ? await colours.paint(bare, context) : bare;
  return { geometry: withNormals(geometry, parser.normals.finish(), task), up: 'y' };
}

/** OBJ has no counts, but MeshLab gives them in comments. Files get edited, so they only matter after a broken last line. */
function checkEnd(scanner: Scanner, mesh: MeshBuilder, task: Task): void {
  const { bytes } = scanner;
  if (bytes[bytes.length - 1] <= 32) return;
  const stated = /^# Vertices: (\d+)\s+# Faces: (\d+)/m.exec(decodeText(bytes.subarray(0, 512)));
  const [points, faces] = [Number(stated?.[1]), Number(stated?.[2])];
  if (mesh.pointCount < points && mesh.triangles.length === 0) {
    throw scanner.fault(
      `the file is truncated: it ends after ${formatCount(mesh.pointCount)} of ${formatCount(points)} vertices`,
    );
  }
  if (mesh.triangles.length < 3 * faces) {
    task.warn(
      `The OBJ file may be truncated: its last line has no end, and it states ${formatCount(faces)} faces but has fewer`,
    );
  }
}

class ObjParser {
  readonly mesh = new MeshBuilder();
  readonly normals = new List(Float32Array);
  freeForm = false;
  shortFaces = 0;
  private readonly scanner: Scanner;
  private readonly colours?: ObjColours;
  private readonly corners = new List(Uint32Array);
  private readonly row = new Float64Array(3);
  private object = '';
  /** The largest index that was used before its vertex came, and where. */
  private furthest = { index: 0, at: 0 };

  constructor(scanner: Scanner, colours: ObjColours | undefined) {
    this.scanner = scanner;
    this.colours = colours;
    this.mesh.origins = colours?.origins;
    // Room for a usual file. Memory that is never written costs nothing, and growing costs a copy.
    const guess = Math.min(scanner.bytes.length >> 4, 1 << 23);
    this.mesh.positions.reserve(guess);
    this.mesh.triangles.reserve(2 * guess);
  }

  readUpTo(end: number): void {
    const { scanner } = this;
    const { bytes } = scanner;
    while (scanner.at < end) {
      const at = scanner.at;
      const keyword = bytes[at + 1] === 32 ? bytes[at] : 0;
      if (keyword === 118) this.vertex(at + 2);
      else if (keyword === 102) this.face(at + 2);
      else this.otherStatement();
      if (bytes[scanner.at] === 10) scanner.at++;
      else scanner.nextLine();
    }
    this.mesh.checkLimits();
  }

  checkIndices(): void {
    const { index, at } = this.furthest;
    if (index > this.mesh.pointCount) throw this.scanner.fault(indexFault(index, this.mesh.pointCount), at);
  }

  private vertex(at: number): void {
    const { positions } = this.mesh;
    this.scanner.at = at;
    this.scanner.point(positions.reserve(3), positions.length, true);
    this.colours?.vertex(positions.length / 3);
    positions.length += 3;
  }

  private face(at: number): void {
    const count = this.readCorners(at);
    this.colours?.face(count);
    if (count >= 3) this.mesh.addFace(this.corners.values, count);
    else if (this.scanner.done) throw this.scanner.fault('the file is truncated in the middle of a face');
    else this.shortFaces++;
  }

  private otherStatement(): void {
    const { scanner, mesh } = this;
    if (scanner.peek() === LINE_END) return;
    const { at, bytes } = scanner;
    const letter = bytes[at] | 32;
    if (scanner.endsWord(at + 1)) {
      scanner.at++;
      if (letter === 118) this.vertex(at + 1);
      else if (letter === 102) this.face(at + 1);
      else if (letter === 108) {
        const count = this.readCorners(at + 1);
        mesh.addPolyline(this.corners.values, count);
      } else if (letter === 111) mesh.startPart((this.object = scanner.rest()));
      else if (letter === 103) mesh.startPart(scanner.rest().replace(/^(default|\(null\)|off)$/, '') || this.object);
    } else if (letter === 118 && (bytes[at + 1] | 32) === 110) this.normal(at + 2);
    else if (letter === 99) this.freeForm ||= /^cstype\s/i.test(scanner.rest());
    else this.colours?.statement();
  }

  /** Only a cloud has a use for normals, and there each follows the order of the vertices. */
  private normal(at: number): void {
    if (this.mesh.triangles.length > 0) return;
    this.scanner.at = at;
    if (this.scanner.numbers(this.row, 0, 3) < 3) this.row.fill(0);
    for (let axis = 0; axis < 3; axis++) this.normals.push(this.row[axis]);
  }

  /** Reads `v`, `v/t`, `v//n` or `v/t/n` to the end of the line. Characters are numbers here, as in `Scanner`. */
  private readCorners(at: number): number {
    const { scanner, corners, colours } = this;
    const { bytes } = scanner;
    const known = this.mesh.positions.length / 3;
    let { values } = corners;
    let count = 0;
    for (;;) {
      let byte = bytes[at];
      while (byte === 32) byte = bytes[++at];
      if (byte === 10 || byte === 13) break;
      const first = at;
      const relative = byte === 45;
      if (relative || byte === 43) byte = bytes[++at];
      const firstDigit = at;
      let index = 0;
      for (; byte >= 48 && byte <= 57; byte = bytes[++at]) index = index * 10 + (byte - 48);
      if (at === firstDigit) {
        scanner.at = first;
        if (scanner.peek() === LINE_END) return count;
        if (scanner.at === first) throw this.notAnIndex(first);
        at = scanner.at;
        continue;
      }
      if (colours) colours.corner(at);
      if (byte === 47) while (byte >= 45 && byte <= 57) byte = bytes[++at];
      if (byte > 32 && byte !== 35 && !scanner.endsWord(at)) throw this.notAnIndex(first);
      if (index === 0 || index > known) this.unknownIndex(index, relative, first);
      if (count === values.length) {
        corners.length = count;
        values = corners.reserve(1);
      }
      values[count++] = relative ? known - index : index - 1;
    }
    scanner.at = at;
    return count;
  }

  private unknownIndex(index: number, relative: boolean, at: number): void {
    if (index === 0) throw this.scanner.fault('vertex index 0 is out of range: OBJ counts from 1', at);
    if (relative || index > limits.points) {
      throw this.scanner.fault(indexFault(relative ? -index : index, this.mesh.pointCount), at);
    }
    if (index > this.furthest.index) this.furthest = { index, at };
  }

  private notAnIndex(at: number): InputError {
    this.scanner.at = at;
    return this.scanner.fault(`${quoted(this.scanner.word())} is not a vertex index`);
  }
}
