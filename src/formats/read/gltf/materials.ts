import { attribute, withAttributes } from '../../../geometry/attributes.ts';
import { countIn, type Geometry } from '../../../geometry/geometry.ts';
import type { Bitmap, Texture, Wrap } from '../../../geometry/material.ts';
import { blendCutOff } from '../colour/alpha.ts';
import { Images } from '../colour/images.ts';
import { fraction, plainLook, rgba, transformUv, type Look, type UvMatrix } from '../colour/look.ts';
import type { ReadContext } from '../reader.ts';
import { decodeDataUri } from '../scene/base64.ts';
import { unescapeUri } from '../scene/siblings.ts';
import type { Data } from './data.ts';
import { oncePerPlace, type Json } from './json.ts';
import type { Paint, ReadAttribute } from './primitive.ts';

const wraps = new Map<number, Wrap>([
  [33071, 'clamp'],
  [33648, 'mirror'],
]);

interface GltfLook extends Look {
  /** The attribute that holds its texture's coordinates. */
  readonly uvName?: string;
}

/** Gives primitives their base colour: that of the metallic workflow, or the diffuse colour of the specular one. */
export function painterOf(data: Data, context: ReadContext): Paint {
  const { root } = data;
  const images = new Images(context);

  function imageAt(index: Json): Promise<Bitmap | undefined> {
    const image = root.get('images').at(index);
    const uri = image.get('uri').text();
    if (uri && !/^data:/i.test(uri)) return images.file(unescapeUri(uri));
    return images.image(image.path, image.get('name').text() || image.path, async () => {
      const bytes = uri ? decodeDataUri(uri) : await data.view(image.get('bufferView'));
      if (!bytes) throw image.fault('has damaged base 64 data');
      return bytes;
    });
  }

  async function textureAt(index: Json): Promise<Texture | undefined> {
    const texture = root.get('textures').at(index);
    const sampler = texture.get('sampler').given ? root.get('samplers').at(texture.get('sampler')) : undefined;
    const wrapOf = (key: string): Wrap => wraps.get(sampler?.get(key).count(0) ?? 0) ?? 'repeat';
    const extensions = ['EXT_texture_webp', 'KHR_texture_basisu', 'EXT_texture_avif', 'MSFT_texture_dds'];
    for (const holder of [texture, ...extensions.map((name) => texture.extension(name))]) {
      const image = holder.get('source').given ? await imageAt(holder.get('source')) : undefined;
      if (image) return { image, wrap: [wrapOf('wrapS'), wrapOf('wrapT')] };
    }
    return undefined;
  }

  const lookAt = oncePerPlace(async (place): Promise<GltfLook> => {
    const specular = place.extension('KHR_materials_pbrSpecularGlossiness');
    const [holder, prefix] = specular.given ? [specular, 'diffuse'] : [place.get('pbrMetallicRoughness'), 'baseColor'];
    const colour = rgba(holder.get(`${prefix}Factor`).numbers([1, 1, 1, 1]));
    const use = holder.get(`${prefix}Texture`);
    const texture = use.given ? await images.attempt('a texture', () => textureAt(use.get('index'))) : undefined;
    const mode = place.get('alphaMode').text();
    const stated = mode === 'MASK' ? place.get('alphaCutoff').number(0.5) : undefined;
    const cutOff = mode === 'BLEND' ? blendCutOff(texture?.image, colour[3]) : stated;
    const name = place.get('name').text();
    const transform = use.extension('KHR_texture_transform');
    return {
      material: { name, colour, ...(texture && { texture }), ...(cutOff !== undefined && { cutOff }) },
      uvMatrix: uvMatrixOf(transform),
      uvName: texture && `TEXCOORD_${transform.get('texCoord').count(use.get('texCoord').count(0))}`,
    };
  });

  return async (bare, primitive, read) => {
    const index = primitive.get('material');
    const named = index.given && (await images.attempt('a material', () => lookAt(root.get('materials').at(index))));
    const look: GltfLook = named || plainLook;
    const attempt = (what: string, name: string, width: number): Promise<Float32Array | undefined> =>
      images.attempt(what, () => pointValues(bare, primitive, read, name, width));
    let geometry = bare;
    const listed = primitive.get('attributes').get('COLOR_0');
    const widthOf = async (): Promise<number> => (data.accessor(listed).get('type').is('VEC4') ? 4 : 3);
    const width = (listed.given && (await images.attempt('vertex colours', widthOf))) || 0;
    const colours = width ? (await attempt('vertex colours', 'COLOR_0', width))?.map(fraction) : undefined;
    if (bare.triangles.length === 0) return withPointColours(bare, look, colours, width);
    if (colours) geometry = withAttributes(geometry, attribute('point', 'colour', colours, width));
    if (look === plainLook) return geometry;
    let { material } = look;
    const uv = look.uvName ? await attempt('a texture', look.uvName, 2) : undefined;
    if (uv && look.uvMatrix) {
      for (let at = 0; at < uv.length; at += 2) transformUv(look.uvMatrix, uv, at);
      geometry = withAttributes(geometry, attribute('point', 'uv', uv, 2));
    } else if (material.texture) material = { name: material.name, colour: material.colour };
    const ofFace = attribute('face', 'material', new Float32Array(countIn(geometry, 'face')));
    return withAttributes({ ...geometry, materials: [material] }, ofFace);
  };
}

async function pointValues(
  geometry: Geometry,
  primitive: Json,
  read: ReadAttribute,
  name: string,
  width: number,
): Promise<Float32Array> {
  const values = await read(name, width === 2 ? 'VEC2' : width === 3 ? 'VEC3' : 'VEC4');
  if (values.length !== width * countIn(geometry, 'point'))
    throw primitive.get('attributes').fault('has counts that differ');
  return new Float32Array(values);
}

/** Points and lines have no faces to hold a material, so its colour goes into theirs. */
function withPointColours(geometry: Geometry, look: Look, own: Float32Array | undefined, width: number): Geometry {
  if (look === plainLook && !own) return geometry;
  const values = new Float32Array(geometry.positions.length).map(
    (_, i) => look.material.colour[i % 3] * (own ? own[width * Math.floor(i / 3) + (i % 3)] : 1),
  );
  return withAttributes(geometry, attribute('point', 'colour', values, 3));
}

/** Scales, turns, then moves. With v pointing down, a positive rotation takes u towards −v. */
function uvMatrixOf(transform: Json): UvMatrix {
  const [su, sv] = transform.get('scale').numbers([1, 1]);
  const [u, v] = transform.get('offset').numbers([0, 0]);
  const angle = transform.get('rotation').number(0);
  return [su * Math.cos(angle), -su * Math.sin(angle), sv * Math.sin(angle), sv * Math.cos(angle), u, v];
}
