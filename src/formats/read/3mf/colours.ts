import { InputError } from '../../../core/errors.ts';
import { attribute, withAttributes } from '../../../geometry/attributes.ts';
import { countIn, type Geometry } from '../../../geometry/geometry.ts';
import { linearOf, type Wrap } from '../../../geometry/material.ts';
import { Images } from '../colour/images.ts';
import { fromBottomLeft, plainLook, rgba, withLooks, type Look } from '../colour/look.ts';
import { List } from '../list.ts';
import type { ReadContext } from '../reader.ts';
import { checkLimit } from '../refusals.ts';
import type { Shape } from '../scene/flatten.ts';
import { keyOf, type Archive } from './archive.ts';
import type { PaintRun } from './meshes.ts';
import type { Tag } from './tag.ts';

/** A resource that triangles count in. `values` has three linear numbers for each colour, or u and v. */
type Group =
  | { readonly kind: 'materials'; readonly looks: Look[]; readonly mixes?: readonly Look[] }
  | { readonly kind: 'colours'; readonly values: List<Float32Array> }
  | { readonly kind: 'texture'; readonly values: List<Float32Array>; readonly texture: number }
  /** Of several layers, the top one is shown. */
  | { readonly kind: 'layers'; readonly values: List<Float32Array>; readonly top: number; readonly depth: number };

const wraps = new Map<string | undefined, Wrap>([
  ['mirror', 'mirror'],
  ['clamp', 'clamp'],
  ['none', 'clamp'],
]);

export function propertiesMaker(archive: Archive, context: ReadContext): () => Properties {
  const images = new Images(context);
  return () => new Properties(archive, images);
}

/** The materials, colours and textures of one model file. A print has no holes where alpha is low, so alpha is ignored. */
export class Properties {
  private readonly archive: Archive;
  private readonly images: Images;
  private readonly groups = new Map<number, Group>();
  private readonly textures = new Map<number, { path: string; wrap: [Wrap, Wrap]; look?: Look }>();
  /** For each triangle, its group and an index for each corner. */
  private readonly ofTriangles = new List(Uint32Array);
  /** The group and index of each object that has them. */
  private readonly ofObjects = new Map<string, readonly number[]>();
  private usual = [0, 0];
  private group?: Group;
  private records = 0;

  constructor(archive: Archive, images: Images) {
    this.archive = archive;
    this.images = images;
  }

  beginObject(id: string, tag: Tag): void {
    this.usual = [numberIn(tag, 'pid', 0), numberIn(tag, 'pindex', 0)];
    if (this.usual[0]) this.ofObjects.set(id, this.usual);
  }

  addTriangle(tag: Tag): void {
    const { ofTriangles, usual } = this;
    const first = numberIn(tag, 'p1', -1);
    ofTriangles.push(first < 0 ? usual[0] : numberIn(tag, 'pid', usual[0]));
    ofTriangles.push(first < 0 ? usual[1] : first);
    ofTriangles.push(first < 0 ? usual[1] : numberIn(tag, 'p2', first));
    ofTriangles.push(first < 0 ? usual[1] : numberIn(tag, 'p3', first));
  }

  visit(tag: Tag): void {
    const { group } = this;
    if (tag.name === 'color' && group?.kind === 'colours') {
      for (const value of this.colourOf(tag, 'color')) group.values.push(value);
    } else if (tag.name === 'tex2coord' && group?.kind === 'texture') {
      for (const name of ['u', 'v']) group.values.push(numberIn(tag, name, 0));
    } else if (tag.name === 'multi' && group?.kind === 'layers')
      group.values.push(listIn(tag, 'pindices')[group.depth] ?? 0);
    else if ((tag.name === 'base' || tag.name === 'composite') && group?.kind === 'materials') {
      checkLimit(++this.records, 'nodes');
      const colour = rgba(group.mixes ? mixed(group.mixes, listIn(tag, 'values')) : this.colourOf(tag, 'displaycolor'));
      group.looks.push({ material: { name: tag.attribute('name') ?? '', colour } });
    } else if (tag.name === 'texture2d') {
      checkLimit(++this.records, 'nodes');
      const wrapOf = (name: string): Wrap => wraps.get(tag.attribute(name)) ?? 'repeat';
      const texture = {
        path: tag.attribute('path') ?? '',
        wrap: [wrapOf('tilestyleu'), wrapOf('tilestylev')] as [Wrap, Wrap],
      };
      this.textures.set(numberIn(tag, 'id', 0), texture);
    } else {
      const opened = this.groupOf(tag);
      if (!opened) return;
      checkLimit(++this.records, 'nodes');
      this.groups.set(numberIn(tag, 'id', -1), (this.group = opened));
    }
  }

  readonly paint: PaintRun = (geometry, firstTriangle) =>
    this.painted(geometry, this.ofTriangles.values.subarray(4 * firstTriangle), 4);

  /** Beams take the colour of their object. */
  paintedAsObject(shape: Shape, id: string): Shape {
    const [group, index] = this.ofObjects.get(id) ?? [];
    if (!group) return shape;
    return {
      ...shape,
      load: async () => this.painted(await shape.load(), Uint32Array.of(group, index, index, index), 0),
    };
  }

  private groupOf(tag: Tag): Group | undefined {
    if (tag.name === 'basematerials') return { kind: 'materials', looks: [] };
    if (tag.name === 'colorgroup') return { kind: 'colours', values: new List(Float32Array, 3) };
    if (tag.name === 'texture2dgroup')
      return { kind: 'texture', values: new List(Float32Array, 2), texture: numberIn(tag, 'texid', 0) };
    if (tag.name === 'multiproperties') {
      const layers = listIn(tag, 'pids');
      return { kind: 'layers', values: new List(Float32Array, 1), top: layers.at(-1) ?? 0, depth: layers.length - 1 };
    }
    if (tag.name !== 'compositematerials') return undefined;
    const base = this.groups.get(numberIn(tag, 'matid', 0));
    const mixes = listIn(tag, 'matindices').map(
      (index) => (base?.kind === 'materials' && base.looks[index]) || plainLook,
    );
    return { kind: 'materials', looks: [], mixes };
  }

  /** `rows` has each face's group and three indices, `stride` numbers apart. */
  private async painted(bare: Geometry, rows: Uint32Array, stride: number): Promise<Geometry> {
    const count = countIn(bare, 'face');
    if (this.groups.size === 0) return bare;
    const looks = new Map<Look, number>();
    const ofFace = new Uint32Array(count);
    let colours: Float32Array | undefined;
    let uv: Float32Array | undefined;
    for (let face = 0; face < count; face++) {
      const named = this.groups.get(rows[stride * face]);
      const group = named?.kind === 'layers' ? this.groups.get(named.top) : named;
      const indexAt = (corner: number): number => {
        const index = rows[stride * face + 1 + corner];
        return named?.kind === 'layers' ? named.values.values[index] : index;
      };
      let look = (group?.kind === 'materials' && group.looks[indexAt(0)]) || plainLook;
      if (group?.kind === 'texture')
        look = this.textures.get(group.texture)?.look ?? (await this.textureLook(group.texture));
      if (group?.kind === 'colours' || group?.kind === 'texture') {
        const width = group.kind === 'colours' ? 3 : 2;
        const target =
          width === 3 ? (colours ??= new Float32Array(9 * count).fill(1)) : (uv ??= new Float32Array(6 * count));
        for (let corner = 0; corner < 3; corner++) {
          const from = width * indexAt(corner);
          if (!(from >>> 0 === from && from + width <= group.values.length)) continue;
          for (let k = 0; k < width; k++) target[width * (3 * face + corner) + k] = group.values.values[from + k];
        }
      }
      if (!looks.has(look)) looks.set(look, looks.size);
      ofFace[face] = looks.get(look) as number;
    }
    const geometry = withLooks(bare, [...looks.keys()], (face) => ofFace[face], uv);
    return colours ? withAttributes(geometry, attribute('corner', 'colour', colours, 3)) : geometry;
  }

  private async textureLook(id: number): Promise<Look> {
    const stated = this.textures.get(id);
    if (!stated) return plainLook;
    const { path, wrap } = stated;
    const image = await this.images.image(keyOf(path), path, async () => {
      const entry = this.archive.entry(keyOf(path));
      if (!entry) throw new InputError('the archive lacks it');
      return entry.unpack();
    });
    const material = image && { ...plainLook.material, name: path, texture: { image, wrap } };
    return (stated.look = material ? { material, uvMatrix: fromBottomLeft() } : plainLook);
  }

  /** From `#RRGGBB` or `#RRGGBBAA`. */
  private colourOf(tag: Tag, name: string): number[] {
    const digits = /^\s*#?([\da-f]{6})/i.exec(tag.attribute(name) ?? '')?.[1];
    if (!digits) this.images.warn('A colour of the 3MF file is not written as #RRGGBB, and is taken as white');
    return [0, 2, 4].map((at) => (digits ? linearOf(parseInt(digits.slice(at, at + 2), 16) / 255) : 1));
  }
}

/** A damaged number spoils a colour, not the model. */
function numberIn(tag: Tag, name: string, otherwise: number): number {
  try {
    return tag.number(name, otherwise);
  } catch {
    return otherwise;
  }
}

function listIn(tag: Tag, name: string): number[] {
  return (tag.attribute(name) ?? '').trim().split(/\s+/, 64).map(Number);
}

function mixed(looks: readonly Look[], shares: readonly number[]): number[] {
  const weights = looks.map((_, i) => (shares.some((share) => share > 0) ? shares[i] || 0 : 1));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return [0, 1, 2].map((k) =>
    looks.reduce((sum, { material }, i) => sum + (weights[i] * material.colour[k]) / total, 0),
  );
}
