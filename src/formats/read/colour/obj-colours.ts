import { withAttributes } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { refuseImpostor } from '../impostors.ts';
import { List } from '../list.ts';
import { Origins } from '../origins.ts';
import type { ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';
import type { Scanner } from '../scanner.ts';
import { Images } from './images.ts';
import { fullOf, plainLook, srgbColours, withLooks, type Look } from './look.ts';
import { lookOfMtl, materialName, parseMtl, type MtlEntry } from './mtl.ts';

/** The statements of an OBJ file that concern colour. Its parser hands them over only when colour is wanted. */
export class ObjColours {
  /** A face's origin is its material, by its place in `names`. */
  readonly origins = new Origins();
  /** For each corner of each face, its texture coordinates counted from 1, or 0. */
  private readonly corners = new List(Uint32Array);
  private readonly uv = new List(Float32Array);
  /** NaN for a vertex that has none. */
  private readonly colours = new List(Float32Array);
  private readonly libraries = new Set<string>();
  private readonly names = new Map([['', 0]]);
  private readonly row = new Float64Array(4);
  private readonly scanner: Scanner;
  private material = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** After x, y and z come w, or red, green and blue. */
  vertex(index: number): void {
    const { colours, row } = this;
    if (this.scanner.numbers(row, 0, 3) < 3) return;
    while (colours.length < 3 * index) colours.push(NaN);
    for (let k = 0; k < 3; k++) colours.push(row[k]);
  }

  /** `at` is just past a corner's vertex index. */
  corner(at: number): void {
    const { bytes } = this.scanner;
    let index = 0;
    if (bytes[at++] === 47) {
      const relative = bytes[at] === 45;
      if (relative) at++;
      for (; bytes[at] >= 48 && bytes[at] <= 57; at++) index = index * 10 + (bytes[at] - 48);
      if (relative) index = Math.max(this.uv.length / 2 + 1 - index, 0);
    }
    this.corners.push(index);
  }

  /** The last `count` corners were a face's. */
  face(count: number): void {
    this.origins.add(this.material, this.corners.length - count, count);
  }

  /** Any other line, from its first word. */
  statement(): void {
    const { scanner, row, names } = this;
    const keyword = scanner.word().toLowerCase();
    if (keyword === 'vt') {
      scanner.numbers(row.fill(0), 0, 2);
      this.uv.push(row[0]);
      this.uv.push(row[1]);
    } else if (keyword === 'mtllib') this.libraries.add(scanner.rest().replace(/^"(.*)"$/, '$1'));
    else if (keyword === 'usemtl') {
      const name = materialName(scanner);
      names.set(name, (this.material = names.get(name) ?? names.size));
    }
  }

  async paint(bare: Geometry, context: ReadContext): Promise<Geometry> {
    const looks = bare.triangles.length > 0 ? await this.looks(new Images(context)) : [];
    const faces = this.origins.faces.values;
    const isTextured = looks.some(({ material }) => material.texture);
    const geometry = withLooks(bare, looks, (face) => faces[face], isTextured ? this.cornerUv() : undefined);
    if (this.colours.length === 0) return geometry;
    const values = new Float32Array(bare.positions.length).fill(NaN);
    values.set(this.colours.finish());
    const full = fullOf(values);
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = full;
    return withAttributes(geometry, srgbColours('point', values, 3, full));
  }

  private cornerUv(): Float32Array {
    const [origins, corners, pairs] = [this.origins.corners.finish(), this.corners.values, this.uv.finish()];
    const uv = new Float32Array(2 * origins.length);
    for (let corner = 0; corner < origins.length; corner++) {
      const at = 2 * corners[origins[corner]] - 2;
      if (at < 0 || at >= pairs.length) continue;
      uv[2 * corner] = pairs[at];
      uv[2 * corner + 1] = pairs[at + 1];
    }
    return uv;
  }

  private async looks(images: Images): Promise<Look[]> {
    const entries = new Map<string, MtlEntry>();
    let isComplete = true;
    for (const line of this.libraries) {
      // Several files may share a line, and one file's name may hold blanks.
      for (const name of line.split(/(?<=\.mtl)\s+/i).filter(Boolean)) {
        const read = async (): Promise<true> => {
          const { path, bytes } = await images.find(name);
          if (bytes.length > 0) refuseImpostor(bytes);
          parseMtl(bytes, path, entries);
          return true;
        };
        if (!(await images.attempt(`the materials of ${quoted(name)}`, read))) isComplete = false;
      }
    }
    const looks: Look[] = [];
    for (const name of this.names.keys()) {
      // Scans often name one material and never use it.
      const entry = this.names.size === 1 && entries.size === 1 ? [...entries.values()][0] : entries.get(name);
      const isNone = /^(|\(null\)|none|default)$/i.test(name);
      if (!entry && !isNone && isComplete && this.libraries.size > 0) {
        images.warn(`The colours are without the material ${quoted(name)}: no MTL file has it`);
      }
      if (entry && this.uv.length === 0 && entry.statements.delete('map_kd')) {
        images.warn(`The colours are without the texture of ${quoted(entry.name)}: there are no texture coordinates`);
      }
      if (this.uv.length === 0) entry?.statements.delete('map_d');
      looks.push(entry ? await lookOfMtl(entry, images, this.colours.length > 0) : plainLook);
    }
    return looks;
  }
}
