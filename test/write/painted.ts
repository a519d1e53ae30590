import { createTask } from '../../src/core/task.ts';
import { attribute } from '../../src/geometry/attributes.ts';
import { byteOf, LINEAR } from '../../src/volume/channels/srgb.ts';
import { addSurfaceChannels } from '../../src/volume/channels/surface-channels.ts';
import { join } from '../support/shapes.ts';

export const [RED, GREEN, BLUE, GREY, BLACK] = [
  [200, 30, 30],
  [30, 200, 30],
  [30, 30, 200],
  [128, 128, 128],
  [0, 0, 0],
];

export const flat = (colour) => ({ name: colour.join(), colour: [...colour.map((byte) => LINEAR[byte]), 1] });

/** Meshes as the parts of one geometry, each with a colour or a material. Textures lie along x and y, from −1 to 1. */
export function painted(...pieces) {
  const whole = join(...pieces.map(([mesh]) => mesh));
  const ofTriangle = Uint32Array.from(
    pieces.flatMap(([mesh], n) => Array.from({ length: mesh.triangles.length / 3 }, () => n)),
  );
  const uv = Float32Array.from(
    whole.positions.filter((_, n) => n % 3 < 2),
    (place) => (place + 1) / 2,
  );
  return {
    ...whole,
    attributes: [attribute('face', 'material', Float32Array.from(ofTriangle)), attribute('point', 'uv', uv, 2)],
    materials: pieces.map(([, paint]) => (Array.isArray(paint) ? flat(paint) : paint)),
    parts: { names: pieces.map((_, n) => `part ${n + 1}`), ofTriangle, ofSegment: new Uint32Array(0) },
  };
}

/** A white material whose texels are `texelAt(x, y)`, in sRGB with or without alpha. */
export function textured(side, texelAt, more = {}) {
  const texels = new Uint8Array(4 * side * side).fill(255);
  for (let n = 0; n < side * side; n++) texels.set(texelAt(n % side, Math.floor(n / side)), 4 * n);
  const texture = { image: { width: side, height: side, texels }, wrap: ['clamp', 'clamp'] };
  return { name: 'textured', colour: [1, 1, 1, 1], texture, ...more };
}

export function withSurface(compute, volume, geometry, wanted = {}, task = createTask()) {
  return addSurfaceChannels(volume, geometry, { colour: 'on', part: false, gradient: false, ...wanted }, compute, task);
}

/** A channel at each point. Colours are sRGB bytes. */
export async function sampled(volume, name, ...points) {
  const { width, role, sample } = volume.channels.find((channel) => channel.name === name);
  const values = [...(await sample(Float64Array.from(points.flat()), createTask()))];
  const numbers = role === 'colour' ? values.map(byteOf) : values;
  return width === 1 ? numbers : points.map((_, n) => numbers.slice(width * n, width * (n + 1)));
}
