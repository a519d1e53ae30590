import { InputError } from '../../../core/errors.ts';
import { withAttributes } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { Bitmap, Wrap } from '../../../geometry/material.ts';
import { blendCutOff } from '../colour/alpha.ts';
import { Images } from '../colour/images.ts';
import { fromBottomLeft, rgba, srgbColours, withLooks, type Look } from '../colour/look.ts';
import type { ReadContext } from '../reader.ts';
import type { FbxMesh } from './mesh.ts';
import type { Objects } from './objects.ts';
import { childOf, nameOf, numbersOf, statedProperties, textOf, type FbxRecord } from './record.ts';

/** FBX's own property, and those of Maya's and 3ds Max's physical materials. */
const COLOUR_MAP = /^(DiffuseColor|Maya\|(baseColor|TEX_color_map)|3dsMax\|.*\|base_color_map)$/;
const OPACITY_MAP = /^(TransparentColor|TransparencyFactor|Maya\|opacity|3dsMax\|.*\|(cutout|opacity)_map)$/;
const COLOURS = [
  'Maya|baseColor',
  'Maya|base_color',
  '3dsMax|Parameters|base_color',
  '3dsMax|main|basecolor',
  'DiffuseColor',
  'Diffuse',
];

interface FbxLook extends Look {
  readonly uvSet?: string;
}

/** Gives a mesh the materials of one of its models. A texture takes the place of its material's colour. */
export function painterOf(
  objects: Objects,
  context: ReadContext,
): (mesh: FbxMesh, model: FbxRecord) => Promise<Geometry> {
  const images = new Images(context);
  const looks = new Map<FbxRecord, FbxLook>();
  const pathOf = (record: FbxRecord): string =>
    textOf(record, 'RelativeFilename') || textOf(record, 'FileName') || textOf(record, 'Filename');
  // Of several videos of one file, only the first holds it.
  const embedded = new Map<string, Uint8Array>();
  const contentOf = (video?: FbxRecord): Uint8Array | undefined => childOf(video, 'Content')?.content?.();
  const videos = new Map(objects.all('Video').map((video) => [video, contentOf(video)]));
  for (const [video, content] of videos) if (content?.length) embedded.set(pathOf(video), content);

  function imageOf(texture: FbxRecord | undefined): Promise<Bitmap | undefined> | undefined {
    if (!texture) return undefined;
    const [video = texture] = objects.under(texture, 'Video');
    const path = pathOf(texture) || pathOf(video);
    const content = videos.get(video)?.length ? videos.get(video) : (embedded.get(pathOf(video)) ?? embedded.get(path));
    return content ? images.image(content, path, async () => content) : path ? images.file(path) : undefined;
  }

  function textureOf(material: FbxRecord, use: RegExp): FbxRecord | undefined {
    const found = objects
      .linksTo(material)
      .find(({ record, property = '' }) => use.test(property) && record.name.endsWith('Texture'));
    return found?.record.name === 'LayeredTexture' ? objects.under(found.record, 'Texture')[0] : found?.record;
  }

  async function lookOf(material: FbxRecord): Promise<FbxLook> {
    const name = nameOf(material);
    const [colourMap, opacityMap] = [textureOf(material, COLOUR_MAP), textureOf(material, OPACITY_MAP)];
    const [painted, mask] = [await imageOf(colourMap), await imageOf(opacityMap)];
    const image = mask ? await images.withMask(painted, mask) : painted;
    const stated = COLOURS.map(objects.propertiesOf(material)).find((values) => values && values.length >= 3);
    const colour = rgba((!painted && stated) || [1, 1, 1], 1);
    const map = painted ? colourMap : opacityMap;
    if (!image || !map) return { material: { name, colour } };
    const property = objects.propertiesOf(map);
    const wrapOf = (axis: string): Wrap => (property(`WrapMode${axis}`)?.[0] === 1 ? 'clamp' : 'repeat');
    return {
      material: {
        name,
        colour,
        texture: { image, wrap: [wrapOf('U'), wrapOf('V')] },
        ...(mask && { cutOff: blendCutOff(image, 1) }),
      },
      uvMatrix: fromBottomLeft(property('Scaling'), property('Rotation')?.[2], property('Translation')),
      uvSet: String(statedProperties(map).get('UVSet')?.[0]),
    };
  }

  async function paint(mesh: FbxMesh, model: FbxRecord): Promise<Geometry> {
    const { record, geometry } = mesh;
    const own: FbxLook[] = [];
    for (const material of objects.under(model, 'Material')) {
      if (!looks.has(material)) looks.set(material, await lookOf(material));
      own.push(looks.get(material) as FbxLook);
    }
    const textured = own.find((look) => look.material.texture);
    const sets = record.children.filter(({ name }) => name === 'LayerElementUV');
    const set = sets.find((layer) => textOf(layer, 'Name') === textured?.uvSet) ?? sets[0];
    const uv = textured && set && (await ofCorners(mesh, set, 'UV', 'UVIndex', 2));
    const slots =
      own.length > 1 ? await ofCorners(mesh, childOf(record, 'LayerElementMaterial'), 'Materials', '', 1) : undefined;
    // Beside a texture, vertex colours are masks for a game's shaders more often than they are paint.
    const colours = textured
      ? undefined
      : await ofCorners(mesh, childOf(record, 'LayerElementColor'), 'Colors', 'ColorIndex', 4);
    const isPainted = colours?.some((value, i) => i % 4 < 3 && value !== colours[0]);
    const isGrey = ({ material: { colour } }: Look): boolean => colour[0] === colour[1] && colour[0] === colour[2];
    const result = withLooks(geometry, isPainted && own.every(isGrey) ? [] : own, (face) => slots?.[3 * face] ?? 0, uv);
    return colours && isPainted ? withAttributes(result, srgbColours('corner', colours, 4)) : result;
  }

  return async (mesh, model) => (await images.attempt("a mesh's materials", () => paint(mesh, model))) ?? mesh.geometry;
}

/** A layer's values at the corners of the triangles, however it maps them. */
async function ofCorners(
  { geometry, origins }: FbxMesh,
  layer: FbxRecord | undefined,
  valuesName: string,
  indicesName: string,
  width: number,
): Promise<Float32Array | undefined> {
  const values = await numbersOf(layer, valuesName);
  if (!layer || !origins || values.length === 0) return undefined;
  const isIndexed = textOf(layer, 'ReferenceInformationType') !== 'Direct' && !!childOf(layer, indicesName);
  const indices = isIndexed ? await numbersOf(layer, indicesName) : undefined;
  const mapping = textOf(layer, 'MappingInformationType');
  const { triangles } = geometry;
  const rows =
    mapping === 'ByPolygonVertex'
      ? origins.corners.values
      : /^By(Vert|ControlPoint)/.test(mapping)
        ? triangles
        : undefined;
  if (!rows && mapping !== 'ByPolygon' && mapping !== 'AllSame')
    throw new InputError(`${layer.place()}: a layer has an unknown mapping`);
  const corners = new Float32Array(width * triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const row = rows ? rows[corner] : mapping === 'AllSame' ? 0 : origins.faces.values[Math.floor(corner / 3)];
    const from = width * (indices ? indices[row] : row);
    for (let k = 0; k < width; k++) corners[width * corner + k] = values[from + k] ?? 0;
  }
  return corners;
}
