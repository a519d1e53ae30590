import { withAttributes } from '../../../geometry/attributes.ts';
import { gather } from '../../../geometry/gather.ts';
import { countIn, type Attribute, type Domain, type Geometry } from '../../../geometry/geometry.ts';
import { Images } from '../colour/images.ts';
import { fromBottomLeft, fullOf, plainLook, srgbColours, withLooks, type Look } from '../colour/look.ts';
import { List } from '../list.ts';
import { Origins } from '../origins.ts';
import type { ReadContext } from '../reader.ts';
import type { Lane, Scalar } from '../scalars.ts';
import type { TakeList } from './body.ts';
import type { Element } from './header.ts';

type Lanes = (Lane | undefined)[];

const COLOUR_NAMES = ['red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b', 'f_dc_0 f_dc_1 f_dc_2'];
const UV_NAMES = ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'];

/** A Gaussian splat's colour is a half and this much of its first spherical harmonic, which is 1 / (2 √π). */
const FIRST_HARMONIC = 0.5 / Math.sqrt(Math.PI);

interface Columns {
  readonly values: Float32Array;
  readonly width: number;
  readonly scalar: Scalar;
  readonly firstName: string;
}

/** The colours of vertices and faces, and textures as MeshLab names them. Alpha is left out: writers often set it to 0. */
export class PlyColours {
  readonly origins = new Origins();
  private ofVertices?: Columns;
  private ofFaces?: Columns;
  private vertexUv?: Columns;
  private textureNumbers?: Columns;
  private cornerUv?: List<Float32Array>;
  private cornerCount = 0;

  wantOfVertices(element: Element, lanes: Lanes): void {
    this.ofVertices = take(element, COLOUR_NAMES, lanes);
    this.vertexUv = take(element, UV_NAMES, lanes);
  }

  /** Gives what to call after each row, with the number of its corners. */
  wantOfFaces(element: Element, lanes: Lanes, lists: (TakeList | undefined)[]): (row: number, count: number) => void {
    this.ofFaces = take(element, COLOUR_NAMES, lanes);
    this.textureNumbers = take(element, ['texnumber'], lanes);
    const index = element.properties.findIndex(({ name, lengthScalar }) => lengthScalar && name === 'texcoord');
    const uv = (this.cornerUv = index >= 0 && !lists[index] ? new List(Float32Array) : undefined);
    if (uv) {
      lists[index] = (items, count) => {
        for (let i = 0; i < count; i++) uv.push(items[i]);
      };
    }
    return (row, count) => {
      this.origins.add(row, this.cornerCount, count);
      this.cornerCount += count;
      if (!uv) return;
      // A face without a texture has an empty list.
      while (uv.length < 2 * this.cornerCount) uv.push(0);
      uv.length = 2 * this.cornerCount;
    };
  }

  async paint(bare: Geometry, textures: readonly string[], context: ReadContext): Promise<Geometry> {
    const { ofVertices, ofFaces, vertexUv, cornerUv, textureNumbers } = this;
    const faces = this.origins.faces.finish();
    const images = new Images(context);
    const looks: Look[] = [];
    for (const name of bare.triangles.length > 0 && (cornerUv || vertexUv) ? textures : []) {
      const image = await images.file(name);
      const texture = image && { image, wrap: ['repeat', 'repeat'] as const };
      looks.push(
        texture ? { material: { ...plainLook.material, name, texture }, uvMatrix: fromBottomLeft() } : plainLook,
      );
    }
    // Colours beside a texture are a coarser copy of it.
    if (looks.some((look) => look !== plainLook)) {
      const uv = cornerUv
        ? gather(cornerUv.finish(), this.origins.corners.finish(), 2)
        : vertexUv && gather(vertexUv.values, bare.triangles, 2);
      return withLooks(bare, looks, (face) => textureNumbers?.values[faces[face]] ?? 0, uv);
    }
    // Where both are given, those that vary are meant.
    if (ofFaces && faces.length === countIn(bare, 'face') && faces.length > 0 && !(ofVertices && varies(ofVertices))) {
      return withAttributes(bare, coloursOf('face', { ...ofFaces, values: gather(ofFaces.values, faces, 3) }));
    }
    return ofVertices ? withAttributes(bare, coloursOf('point', ofVertices)) : bare;
  }
}

/** Sends the first of these sets of properties that the element has to one array. */
function take({ properties, count }: Element, choices: readonly string[], lanes: Lanes): Columns | undefined {
  for (const names of choices.map((choice) => choice.split(' '))) {
    const indices = names.map((name) => properties.findIndex((each) => each.name === name && !each.lengthScalar));
    if (indices.includes(-1)) continue;
    const width = names.length;
    const values = new Float32Array(width * count);
    for (const [lane, index] of indices.entries()) lanes[index] = { values, width, lane };
    return { values, width, scalar: properties[indices[0]].scalar, firstName: names[0] };
  }
  return undefined;
}

function varies({ values, width }: Columns): boolean {
  return values.some((value, i) => value !== values[i % width]);
}

function coloursOf(domain: Domain, { values, scalar, firstName }: Columns): Attribute {
  if (firstName === 'f_dc_0')
    return srgbColours(
      domain,
      values.map((value) => 0.5 + FIRST_HARMONIC * value),
      3,
    );
  if (scalar.startsWith('f')) return srgbColours(domain, values, 3, fullOf(values));
  return srgbColours(domain, values, 3, values.some((value) => value > 255) ? 65535 : 255);
}
