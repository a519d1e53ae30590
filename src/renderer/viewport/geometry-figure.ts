import {
  BufferAttribute,
  ClampToEdgeWrapping,
  DataTexture,
  GreaterDepth,
  Group,
  LessEqualDepth,
  LinearFilter,
  LinearMipmapLinearFilter,
  LineSegments,
  Mesh,
  MirroredRepeatWrapping,
  Points,
  RepeatWrapping,
  type BufferGeometry,
  type ShaderMaterial,
} from 'three';
import type { Coat, Colouring, GeometryDrawing } from '../../engine/preview/protocol.ts';
import type { Texture } from '../../geometry/material.ts';
import { INSIDE_COLOUR, layerColours, linearScale, OUTSIDE_COLOUR } from './colour-scale.ts';
import type { Figure, Look } from './figure.ts';
import {
  countCrossings,
  createMaterial,
  emptyGeometry,
  rgb,
  scaleUniforms,
  setSwitches,
  type Uniforms,
} from './materials.ts';
import geometryFragment from './shaders/geometry.frag?raw';
import geometryVertex from './shaders/geometry.vert?raw';

const WRAPS = { repeat: RepeatWrapping, mirror: MirroredRepeatWrapping, clamp: ClampToEdgeWrapping };
/** In scene units: enough for an edge to win over its own faces. */
const WIRE_LIFT = 0.002;
const OPACITIES = { opaque: 1, glass: 0.025, veil: 0.2 };

interface Part {
  readonly kind: 'faces' | 'lines' | 'points' | 'wire';
  readonly object: Mesh | LineSegments | Points;
  readonly geometry: BufferGeometry;
  readonly material: ShaderMaterial;
  readonly image?: DataTexture;
}

function colouringUniforms(colouring: Colouring | undefined): Uniforms {
  if (colouring?.kind === 'amount') return scaleUniforms(linearScale(colouring.name, colouring.range));
  const sides = Array.from({ length: 9 }, (_, at) => (at < 4 ? OUTSIDE_COLOUR : INSIDE_COLOUR));
  return scaleUniforms(linearScale('Side', [0, 1], sides));
}

function imageOf({ image: { texels, width, height }, wrap }: Texture): DataTexture {
  return Object.assign(new DataTexture(texels, width, height), {
    wrapS: WRAPS[wrap[0]],
    wrapT: WRAPS[wrap[1]],
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  });
}

/** Two points for each side of each triangle. A closed surface has every edge once in each direction, and needs one. */
function edgesOf({ triangles, solid }: GeometryDrawing): Uint32Array {
  const edges = new Uint32Array(solid ? triangles.length : 2 * triangles.length);
  for (let corner = 0, filled = 0; corner < triangles.length; corner++) {
    const next = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    if (solid && next < triangles[corner]) continue;
    edges[filled++] = triangles[corner];
    edges[filled++] = next;
  }
  return edges;
}

export function geometryFigure(drawing: GeometryDrawing, frameUniforms: Uniforms): Figure {
  const { positions, triangles, segments, normals, colouring, paint, solid, frame } = drawing;
  const attributes = {
    position: new BufferAttribute(positions, 3),
    ...(normals && { normal: new BufferAttribute(normals, 3, true) }),
    ...(colouring && { value: new BufferAttribute(colouring.values, 1) }),
    ...(paint && { paint: new BufferAttribute(paint.colours, 4, true) }),
    ...(paint?.uvs && { uv: new BufferAttribute(paint.uvs, 2) }),
  };
  const object = new Group();
  const parts: Part[] = [];

  function add(kind: Part['kind'], indices?: Uint32Array, { texture, cutOff = 0 }: Partial<Coat> = {}): void {
    const geometry = Object.assign(emptyGeometry(1), { attributes: { ...attributes } });
    if (indices) geometry.setIndex(new BufferAttribute(indices, 1));
    const image = texture && imageOf(texture);
    const uniforms: Uniforms = {
      ...frameUniforms,
      ...colouringUniforms(colouring),
      image: { value: image },
      cutOff: { value: cutOff },
    };
    for (const name of ['colour', 'backColour', 'lift', 'pointSize', 'opacity']) uniforms[name] = { value: 0 };
    const material = createMaterial(geometryVertex, geometryFragment, uniforms);
    const Kind = { faces: Mesh, points: Points, lines: LineSegments, wire: LineSegments }[kind];
    const part = { kind, geometry, material, image, object: new (Kind as typeof Mesh)(geometry, material) };
    parts.push(part);
    object.add(part.object);
  }

  function dress({ kind, material, image }: Part, look: Look): void {
    const { colour, backColour = colour, lift = 0, cut, where, pointSize } = look;
    const lines = kind === 'lines' || kind === 'wire';
    const values = colouring !== undefined && kind !== 'wire';
    const finish = values || kind === 'lines' ? 'opaque' : (look.finish ?? 'opaque');
    const painted = look.painted === true && paint !== undefined && finish === 'opaque';
    const { uniforms } = material;
    uniforms.colour.value = rgb(colour);
    uniforms.backColour.value = rgb(solid ? colour : backColour);
    uniforms.lift.value = lift;
    uniforms.opacity.value = finish === 'opaque' ? 1 : (look.opacity ?? OPACITIES[finish]);
    uniforms.pointSize.value = pointSize ?? 1.4 / Math.sqrt(positions.length / 3);
    setSwitches(material, {
      POINTS: kind === 'points',
      LINES: lines,
      NORMALS: normals !== undefined,
      VALUES: values,
      SIDES: values && colouring.kind === 'side',
      PIECES: values && colouring.kind === 'piece',
      PAINT: painted,
      TEXTURE: painted && image !== undefined,
      GLASS: finish === 'glass',
      VEIL: finish === 'veil',
      CUT: cut,
    });
    Object.assign(material, {
      transparent: finish !== 'opaque',
      depthWrite: finish === 'opaque',
      depthTest: where !== 'everywhere',
      depthFunc: where === 'hidden' ? GreaterDepth : LessEqualDepth,
    });
    countCrossings(material, solid && cut && kind === 'faces' && finish === 'opaque');
  }

  for (const coat of paint?.coats ?? (triangles.length > 0 ? [{ first: 0, count: triangles.length }] : []))
    add('faces', triangles.subarray(coat.first, coat.first + coat.count), coat);
  if (segments.length > 0) add('lines', segments);
  if (parts.length === 0 && positions.length > 0) add('points');

  return {
    object,
    frame,
    setLook(look) {
      if (look.wireframe && triangles.length > 0 && parts.at(-1)?.kind !== 'wire') add('wire', edgesOf(drawing));
      // Dark on a surface, and light where only glass is behind it.
      const colour = (look.finish ?? 'opaque') === 'opaque' ? layerColours.wire : look.colour;
      const wire: Look = { colour, cut: look.cut, finish: 'veil', opacity: 0.5, lift: (look.lift ?? 0) + WIRE_LIFT };
      for (const part of parts) {
        part.object.visible = part.kind !== 'wire' || look.wireframe === true;
        dress(part, part.kind === 'wire' ? wire : look);
      }
    },
    dispose() {
      for (const { geometry, material, image } of parts)
        for (const resource of [geometry, material, image]) resource?.dispose();
    },
  };
}

/** A mark on a model is drawn twice: plainly where it is in sight, and faintly where something hides it. */
export function markFigure(drawing: GeometryDrawing, frameUniforms: Uniforms): Figure {
  const [seen, hidden] = [0, 1].map(() => geometryFigure(drawing, frameUniforms));
  return {
    object: new Group().add(seen.object, hidden.object),
    frame: drawing.frame,
    setLook(look) {
      seen.setLook({ ...look, pointSize: 0.012 });
      const opacity = look.finish === 'veil' ? (look.opacity ?? OPACITIES.veil) / 4 : OPACITIES.veil;
      hidden.setLook({ ...look, pointSize: 0.012, finish: 'veil', opacity, where: 'hidden' });
    },
    dispose() {
      seen.dispose();
      hidden.dispose();
    },
  };
}
