import { InputError } from '../../../core/errors.ts';
import { attribute, withAttributes } from '../../../geometry/attributes.ts';
import { countIn, type Geometry } from '../../../geometry/geometry.ts';
import type { Bitmap, Wrap } from '../../../geometry/material.ts';
import { blendCutOff } from '../colour/alpha.ts';
import { Images } from '../colour/images.ts';
import { fraction, fromBottomLeft, plainLook, rgba, withLooks, type Look } from '../colour/look.ts';
import type { Origins } from '../origins.ts';
import type { ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';
import type { Shape } from '../scene/flatten.ts';
import type { Spec } from './layer.ts';
import { BINDINGS, type Prim, type Stage } from './stage.ts';

const DISPLAY_COLOUR = 'displayColor';
/** That of a preview surface that states none. */
const USUAL_GREY = [0.18, 0.18, 0.18];
const LONGEST_CHAIN = 32;
const wraps = new Map<string | undefined, Wrap>([
  ['mirror', 'mirror'],
  ['clamp', 'clamp'],
  ['black', 'clamp'],
]);

interface UsdLook extends Look {
  /** The primvars that hold its texture's coordinates, and its colour. */
  readonly uvName?: string;
  readonly colourName?: string;
}

/** Where a chain of connections ends: at an input that has a value, or at a shader's output. */
interface Port {
  readonly prim: Prim;
  readonly name: string;
}

/** Gives shapes the diffuse colour of their UsdPreviewSurface, or else their `displayColor`. */
export class Painter {
  private readonly stage: Stage;
  private readonly images: Images;
  private readonly looks = new Map<Spec, UsdLook | undefined>();

  constructor(stage: Stage, context: ReadContext) {
    this.stage = stage;
    this.images = new Images(context);
  }

  /** `binder` and `displayer` are the nearest prims at or above it that bind a material and have a display colour. */
  painted(shape: Shape & { origins?: Origins }, prim: Prim, name: string, binder?: Prim, displayer?: Prim): Shape {
    const load = async (): Promise<Geometry> => {
      const bare = await shape.load();
      const paint = (): Promise<Geometry> => this.paint(bare, shape.origins, prim, binder, displayer);
      return (await this.images.attempt(`the material of ${quoted(name)}`, paint)) ?? bare;
    };
    return { ...shape, load };
  }

  private async paint(
    bare: Geometry,
    origins: Origins | undefined,
    prim: Prim,
    binder?: Prim,
    displayer?: Prim,
  ): Promise<Geometry> {
    const looks = [await this.lookBoundBy(binder)];
    const slots = new Map<number, number>();
    for (const sources of origins ? this.stage.childrenOf(prim).values() : []) {
      const subset = await this.stage.compose(sources, 0);
      const isOfFaces = subset.type === 'GeomSubset' && (subset.words('elementType')[0] ?? 'face') === 'face';
      const look = isOfFaces && subset.exists ? await this.lookBoundBy(subset) : undefined;
      if (!look) continue;
      for (const face of subset.numbers('indices') ?? []) slots.set(face, looks.length);
      looks.push(look);
    }
    const lookAt = (face: number): number => (origins && slots.get(origins.faces.values[face])) ?? 0;
    const colourName = looks.find((look) => look?.colourName)?.colourName ?? (looks[0] ? undefined : DISPLAY_COLOUR);
    const owner = colourName === DISPLAY_COLOUR ? (displayer ?? prim) : prim;
    const colours =
      colourName === undefined ? undefined : primvarOf(owner, colourName, 3, bare, origins)?.map(fraction);
    if (bare.triangles.length === 0) {
      const plain = looks[0]?.material.colour;
      const values = colours ?? (plain && new Float32Array(bare.positions.length).map((_, i) => plain[i % 3]));
      return values ? withAttributes(bare, attribute('point', 'colour', values, 3)) : bare;
    }
    const uvName = looks.find((look) => look?.uvName)?.uvName;
    const uv =
      uvName === undefined
        ? undefined
        : (primvarOf(prim, uvName, 2, bare, origins) ?? primvarOf(prim, 'st', 2, bare, origins));
    const geometry = withLooks(
      bare,
      looks.map((look) => look ?? plainLook),
      lookAt,
      uv,
    );
    if (!colours) return geometry;
    for (let face = 0; 9 * face < colours.length; face++) {
      const look = looks[lookAt(face)];
      if (look && !look.colourName) colours.fill(1, 9 * face, 9 * face + 9);
    }
    return withAttributes(geometry, attribute('corner', 'colour', colours, 3));
  }

  private async lookBoundBy(binder: Prim | undefined): Promise<UsdLook | undefined> {
    const binding = BINDINGS.find((name) => binder?.sourceOf(name)) ?? '';
    const [material] = await this.stage.targets(binder, binding);
    const key = material?.sources[0]?.spec;
    if (!key) return undefined;
    if (!this.looks.has(key))
      this.looks.set(key, await this.lookOf(material, binder?.words(binding)[0].split('/').at(-1) ?? ''));
    return this.looks.get(key);
  }

  private async lookOf(material: Prim, name: string): Promise<UsdLook | undefined> {
    const output = ['outputs:surface', 'outputs:mtlx:surface'].find((each) => material.sourceOf(`${each}.connect`));
    const surface = output && (await this.follow(material, output)).prim;
    if (!surface || !/UsdPreviewSurface/.test(surface.words('info:id')[0] ?? '')) {
      this.images.warn(`The colours are without the material ${quoted(name)}: it has no UsdPreviewSurface`);
      return undefined;
    }
    const [diffuse, opacity] = [
      await this.follow(surface, 'inputs:diffuseColor'),
      await this.follow(surface, 'inputs:opacity'),
    ];
    const [painted, mask] = [await this.imageOf(diffuse), await this.imageOf(opacity)];
    const lane = Math.max('rgba'.indexOf(opacity.name.slice(-1)), 0);
    const image = mask ? await this.images.withMask(painted, mask, lane) : painted;
    const colourName = await this.varnameOf(diffuse.prim);
    const factor = painted ? await this.numbersAt(diffuse.prim, 'scale') : undefined;
    const own =
      diffuse.prim.numbers(diffuse.name) ??
      (await this.numbersAt(diffuse.prim, 'fallback')) ??
      surface.numbers('inputs:diffuseColor');
    const alpha = opacity.prim.numbers(opacity.name)?.[0] ?? 1;
    const colour = rgba(painted || colourName ? (factor ?? [1, 1, 1]) : (own ?? USUAL_GREY), alpha);
    const threshold = (await this.numbersAt(surface, 'opacityThreshold'))?.[0] ?? 0;
    const cutOff = threshold > 0 ? threshold : mask && blendCutOff(image, alpha);
    const plain = { name, colour, ...(cutOff !== undefined && { cutOff }) };
    if (!image) return { material: plain, colourName };
    const { prim: map } = painted ? diffuse : opacity;
    const wrap = [
      wraps.get(await this.wordAt(map, 'wrapS')) ?? 'repeat',
      wraps.get(await this.wordAt(map, 'wrapT')) ?? 'repeat',
    ] as const;
    return { material: { ...plain, texture: { image, wrap } }, colourName, ...(await this.coordinatesOf(map)) };
  }

  private async coordinatesOf(map: Prim): Promise<Pick<UsdLook, 'uvMatrix' | 'uvName'>> {
    const { prim } = await this.follow(map, 'inputs:st');
    if (!/UsdTransform2d/.test(prim.words('info:id')[0] ?? '')) {
      return { uvMatrix: fromBottomLeft(), uvName: (await this.varnameOf(prim)) ?? 'st' };
    }
    const [scale, degrees] = [await this.numbersAt(prim, 'scale'), await this.numbersAt(prim, 'rotation')];
    const uvMatrix = fromBottomLeft(scale, degrees?.[0], await this.numbersAt(prim, 'translation'));
    return { uvMatrix, uvName: (await this.varnameOf((await this.follow(prim, 'inputs:in')).prim)) ?? 'st' };
  }

  private async imageOf({ prim, name }: Port): Promise<Bitmap | undefined> {
    if (!name.startsWith('outputs:')) return undefined;
    const file = await this.follow(prim, 'inputs:file');
    const [path] = file.prim.words(file.name);
    return path ? this.images.file(path, file.prim.sourceOf(file.name)?.file) : undefined;
  }

  private async varnameOf(shader: Prim): Promise<string | undefined> {
    return /UsdPrimvarReader/.test(shader.words('info:id')[0] ?? '') ? this.wordAt(shader, 'varname') : undefined;
  }

  private async numbersAt(shader: Prim, input: string): Promise<Float64Array | undefined> {
    const { prim, name } = await this.follow(shader, `inputs:${input}`);
    return prim.numbers(name);
  }

  private async wordAt(shader: Prim, input: string): Promise<string | undefined> {
    const { prim, name } = await this.follow(shader, `inputs:${input}`);
    return prim.words(name)[0];
  }

  /** Through node graphs and a material's own inputs. */
  private async follow(start: Prim, first: string): Promise<Port> {
    let port = { prim: start, name: first };
    for (let steps = 0; steps < LONGEST_CHAIN; steps++) {
      const connection = `${port.name}.connect`;
      const [next] = await this.stage.targets(port.prim, connection);
      if (!next) return port;
      port = { prim: next, name: port.prim.words(connection)[0].split('.')[1] ?? '' };
    }
    throw new InputError('its shaders are connected in a circle');
  }
}

/** A primvar at the corners of the triangles, or at the points where there are none. */
function primvarOf(
  prim: Prim,
  name: string,
  width: number,
  geometry: Geometry,
  origins?: Origins,
): Float32Array | undefined {
  const values = prim.numbers(`primvars:${name}`);
  if (!values?.length) return undefined;
  const indices = prim.numbers(`primvars:${name}:indices`);
  const { triangles } = geometry;
  const size = indices?.length ?? values.length / width;
  const interpolation = prim.words(`primvars:${name}.interpolation`)[0] ?? 'constant';
  const byPoint = /^(vertex|varying)$/.test(interpolation) && size >= countIn(geometry, 'point');
  const rowOf = (at: number): number => {
    if (byPoint) return triangles.length > 0 ? triangles[at] : at;
    if (!origins || triangles.length === 0) return 0;
    return interpolation === 'faceVarying'
      ? origins.corners.values[at]
      : interpolation === 'uniform'
        ? origins.faces.values[Math.floor(at / 3)]
        : 0;
  };
  const spread = new Float32Array(width * (triangles.length || countIn(geometry, 'point')));
  for (let at = 0; width * at < spread.length; at++) {
    const from = width * (indices ? indices[rowOf(at)] : rowOf(at));
    for (let k = 0; k < width; k++) spread[width * at + k] = values[from + k] ?? 1;
  }
  return spread;
}
