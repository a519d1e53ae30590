import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  Group,
  LineSegments,
  Mesh,
  Points,
  RGBAIntegerFormat,
  Sphere,
  UnsignedShortType,
  Vector3,
  type ShaderMaterial,
} from 'three';
import type { Colouring, Drawing, GeometryDrawing, VoxelDrawing } from '../../engine/preview/protocol.ts';
import type { Frame } from '../../geometry/frame.ts';
import { INSIDE_COLOUR, linearScale, OUTSIDE_COLOUR } from './colour-scale.ts';
import { createMaterial, rgb, scaleUniforms, setSwitches, type Uniforms } from './materials.ts';
import geometryFragment from './shaders/geometry.frag?raw';
import geometryVertex from './shaders/geometry.vert?raw';
import voxelsFragment from './shaders/voxels.frag?raw';
import voxelsVertex from './shaders/voxels.vert?raw';

export interface Look {
  readonly colour: string;
  /** Of faces seen from behind. */
  readonly backColour?: string;
  /** In scene units: it is drawn this much nearer than it is. */
  readonly lift?: number;
  /** Only its outlines show, and it hides nothing. */
  readonly glass?: boolean;
  readonly cut: boolean;
  /** In the drawing's frame. By default, points nearly cover a surface. */
  readonly pointSize?: number;
}

/** What a stage shows. It lies in a frame of its own, which the stage places in float64. */
export interface Figure {
  readonly object: Group;
  readonly frame: Frame;
  setLook(look: Look): void;
  dispose(): void;
}

/** The width that every WebGL 2 device allows a texture. */
const TEXTURE_WIDTH = 2048;

export function createFigure(drawing: Drawing, frameUniforms: Uniforms): Figure {
  return drawing.type === 'voxels' ? voxelFigure(drawing, frameUniforms) : geometryFigure(drawing, frameUniforms);
}

/** With its bounding sphere given, or three would go through every vertex on the page's thread. */
function emptyGeometry(radius: number): BufferGeometry {
  return Object.assign(new BufferGeometry(), { boundingSphere: new Sphere(new Vector3(), radius) });
}

function colouringUniforms(colouring: Colouring | undefined): Uniforms {
  if (colouring?.kind === 'amount') return scaleUniforms(linearScale(colouring.name, colouring.range));
  const sides = Array.from({ length: 9 }, (_, at) => (at < 4 ? OUTSIDE_COLOUR : INSIDE_COLOUR));
  return scaleUniforms(linearScale('Side', [0, 1], sides));
}

function geometryFigure(drawing: GeometryDrawing, frameUniforms: Uniforms): Figure {
  const { positions, triangles, segments, normals, colouring, solid, frame } = drawing;
  const attributes = {
    position: new BufferAttribute(positions, 3),
    ...(normals && { normal: new BufferAttribute(normals, 3, true) }),
    ...(colouring && { value: new BufferAttribute(colouring.values, 1) }),
  };
  const uniforms: Uniforms = { ...frameUniforms, ...colouringUniforms(colouring) };
  for (const name of ['colour', 'backColour', 'lift', 'pointSize']) uniforms[name] = { value: 0 };
  const parts: (Mesh | LineSegments | Points)[] = [];

  function add(Part: typeof Mesh | typeof LineSegments | typeof Points, indices?: Uint32Array): void {
    const geometry = Object.assign(emptyGeometry(1), { attributes: { ...attributes } });
    if (indices) geometry.setIndex(new BufferAttribute(indices, 1));
    const material = createMaterial(geometryVertex, geometryFragment, uniforms);
    setSwitches(material, {
      POINTS: Part === Points,
      LINES: Part === LineSegments,
      NORMALS: normals !== undefined,
      VALUES: colouring !== undefined,
      SIDES: colouring?.kind === 'side',
      PIECES: colouring?.kind === 'piece',
      SOLID: solid,
    });
    parts.push(new (Part as typeof Mesh)(geometry, material));
  }

  if (triangles.length > 0) add(Mesh, triangles);
  if (segments.length > 0) add(LineSegments, segments);
  if (parts.length === 0 && positions.length > 0) add(Points);
  const object = new Group();
  for (const part of parts) object.add(part);

  return {
    object,
    frame,
    setLook({ colour, backColour = colour, lift = 0, glass = false, cut, pointSize }) {
      uniforms.colour.value = rgb(colour);
      uniforms.backColour.value = rgb(backColour);
      uniforms.lift.value = lift;
      uniforms.pointSize.value = pointSize ?? 1.4 / Math.sqrt(positions.length / 3);
      for (const part of parts) {
        const material = part.material as ShaderMaterial;
        const clear = glass && !colouring && !(part instanceof LineSegments);
        setSwitches(material, { GLASS: clear, CUT: cut });
        Object.assign(material, { transparent: clear, depthWrite: !clear });
      }
    },
    dispose() {
      for (const { geometry, material } of parts) {
        geometry.dispose();
        (material as ShaderMaterial).dispose();
      }
    },
  };
}

function voxelFigure({ grid, faces }: VoxelDrawing, frameUniforms: Uniforms): Figure {
  const count = faces.length / 4;
  const height = Math.max(Math.ceil(count / TEXTURE_WIDTH), 1);
  const texels = new Uint16Array(TEXTURE_WIDTH * height * 4);
  texels.set(faces);
  const texture = new DataTexture(texels, TEXTURE_WIDTH, height, RGBAIntegerFormat, UnsignedShortType);
  texture.needsUpdate = true;
  const geometry = emptyGeometry(Math.hypot(...grid.size));
  geometry.setDrawRange(0, count * 6);
  const uniforms = { ...frameUniforms, faces: { value: texture }, colour: { value: new Vector3() } };
  const material = createMaterial(voxelsVertex, voxelsFragment, uniforms);

  return {
    object: new Group().add(new Mesh(geometry, material)),
    frame: { centre: grid.origin, unit: grid.voxelSize },
    // Voxels of glass would be a thicket of lines, so they are cut open instead.
    setLook({ colour, cut, glass = false }) {
      uniforms.colour.value = rgb(colour);
      setSwitches(material, { CUT: cut || glass });
    },
    dispose() {
      for (const resource of [texture, geometry, material]) resource.dispose();
    },
  };
}
