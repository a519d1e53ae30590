// Between fields, attributes and channels.
import type { Canvas, ChannelKernels } from '../../compute/channel-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Field } from '../../field/field.ts';
import { isShown } from '../../geometry/attributes.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf } from '../../geometry/frame.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { interpolate, type Spots } from '../../geometry/interpolate.ts';
import { partsOf } from '../../geometry/parts.ts';
import { boxOf } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { shadingOf } from './base-colour.ts';
import { canvasOf } from './canvas.ts';
import { channelOf, isChannelName, type Channel } from './channel.ts';

const plain = { quantity: 'value', steepness: Infinity, stochastic: false } as const;

/** An attribute at the nearest place on a geometry. `colour` is the whole base colour, and `part` the part's number from 1 on. */
export function nearestAttribute(geometry: Geometry, name: string, kernels: ChannelKernels): Field {
  if (geometry.positions.length === 0) throw new InputError('The geometry is empty');
  const reader = name === 'colour' ? undefined : attributeReader(geometry, name);
  const shading = shadingOf(geometry, 0);
  const bounds = boundsOf(geometry);
  let canvas: Canvas | undefined;
  return {
    ...plain,
    width: reader?.width ?? 3,
    bounds,
    async sample(points, task) {
      canvas ??= canvasOf(geometry, frameOf(bounds));
      if (!reader) return { values: await kernels.shade({ canvas, shading }, points, task) };
      return { values: reader.read(await kernels.project(canvas, points, task)) };
    },
  };
}

function attributeReader(geometry: Geometry, name: string): { width: number; read: (spots: Spots) => Float32Array } {
  if (name === 'part') return { width: 1, read: (spots) => partIds(geometry, spots) };
  const shown = geometry.attributes.filter(isShown);
  const found = shown.find((each) => each.name === name);
  if (!found) {
    const names = new Set(['colour', 'part', ...shown.map((each) => each.name)]);
    throw new InputError(`The geometry has no attribute "${name}"; it has ${[...names].join(', ')}`);
  }
  const { width } = found;
  if (width === 1 || width === 3) return { width, read: (spots) => interpolate(geometry, found, spots) };
  // A field has one number or three, so u and v get a 0.
  const read = (spots: Spots): Float32Array => {
    const values = interpolate(geometry, found, spots);
    return new Float32Array(3 * spots.elements.length).map((_, n) =>
      n % 3 < width ? values[Math.floor(n / 3) * width + (n % 3)] : 0,
    );
  };
  return { width: 3, read };
}

/** The number of the part, from 1 on, that each place lies on. */
export function partIds(geometry: Geometry, { elements }: Spots): Float32Array {
  const { ofTriangle, ofSegment } = partsOf(geometry);
  return Float32Array.from(
    elements,
    (element) => 1 + (ofTriangle[element] ?? ofSegment[element - ofTriangle.length] ?? 0),
  );
}

function checkChannelName(name: string): void {
  if (isChannelName(name)) return;
  throw new InputError(
    `A channel's name must be a letter and up to 63 letters, digits or _, not ${JSON.stringify(name)}`,
  );
}

/** The name `colour` makes it the volume's colour, which is grey for a field of one number. */
export function fieldChannel(field: Field, name: string): Channel {
  checkChannelName(name);
  const isColour = name === 'colour' || name === 'color';
  return {
    name: isColour ? 'colour' : name,
    role: isColour ? 'colour' : 'value',
    width: isColour ? 3 : field.width,
    async sample(points, task) {
      const { values } = await field.sample(points, task);
      return isColour && field.width === 1
        ? new Float32Array(points.length).map((_, n) => values[Math.floor(n / 3)])
        : values;
    },
  };
}

export function channelField(volume: Volume, name: string): Field {
  const channel = channelOf(volume, name);
  if (!channel) {
    const names = volume.channels?.map((each) => each.name).join(', ') || 'none';
    throw new InputError(`The volume has no channel "${name}"; it has ${names}`);
  }
  return {
    ...plain,
    width: channel.width,
    bounds: boxOf(volume.grid),
    sample: async (points, task) => ({ values: await channel.sample(points, task) }),
  };
}
