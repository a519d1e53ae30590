import { DataTexture, Group, Mesh, RGBAIntegerFormat, UnsignedShortType, Vector3 } from 'three';
import type { VoxelDrawing } from '../../engine/preview/protocol.ts';
import type { Figure } from './figure.ts';
import { countCrossings, createMaterial, emptyGeometry, rgb, setSwitches, type Uniforms } from './materials.ts';
import voxelsFragment from './shaders/voxels.frag?raw';
import voxelsVertex from './shaders/voxels.vert?raw';

/** The width that every WebGL 2 device allows a texture. */
const TEXTURE_WIDTH = 2048;

export function voxelFigure({ grid, faces, paint }: VoxelDrawing, frameUniforms: Uniforms): Figure {
  const count = faces.length / 4;
  const height = Math.max(Math.ceil(count / TEXTURE_WIDTH), 1);
  const textureOf = (values: Uint8Array | Uint16Array, texels: Uint8Array | Uint16Array): DataTexture => {
    texels.set(values);
    return Object.assign(new DataTexture(texels, TEXTURE_WIDTH, height), { needsUpdate: true });
  };
  const room = TEXTURE_WIDTH * height * 4;
  const texture = Object.assign(textureOf(faces, new Uint16Array(room)), {
    format: RGBAIntegerFormat,
    type: UnsignedShortType,
  });
  const paints = paint && textureOf(paint.colours, new Uint8Array(room));
  const geometry = emptyGeometry(Math.hypot(...grid.size));
  geometry.setDrawRange(0, count * 6);
  const uniforms = {
    ...frameUniforms,
    faces: { value: texture },
    paints: { value: paints },
    colour: { value: new Vector3() },
    seamDepth: { value: 0 },
  };
  const material = createMaterial(voxelsVertex, voxelsFragment, uniforms);

  return {
    object: new Group().add(new Mesh(geometry, material)),
    frame: { centre: grid.origin, unit: grid.voxelSize },
    // Voxels of glass would be a thicket of lines, so they are cut open instead.
    setLook({ colour, cut, finish = 'opaque', painted = false, wireframe }) {
      uniforms.colour.value = rgb(colour);
      uniforms.seamDepth.value = wireframe ? 0.95 : 0.4;
      setSwitches(material, { CUT: cut || finish !== 'opaque', PAINT: painted && paints !== undefined });
      countCrossings(material, cut);
    },
    dispose() {
      for (const resource of [texture, paints, geometry, material]) resource?.dispose();
    },
  };
}
