// Between fields, attributes and channels.
import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Field } from '../../field/field.ts';
import { isShown } from '../../geometry/attributes.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf, toLocal } from '../../geometry/frame.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { interpolate, type Spots } from '../../geometry/interpolate.ts';
import { partsOf } from '../../geometry/parts.ts';
import { boxOf } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { colourReader } from './base-colour.ts';
import { channelOf, isChannelName, type Channel } from './channel.ts';
import { searchMesh, spotsOf } from './nearest.ts';

const plain = { quantity: 'value', steepness: Infinity, stochastic: false } as const;

/** An attribute at the nearest place on a geometry. `colour` is the whole base colour, and `part` the part's number from 1 on. */
export function nearestAttribute(geometry: Geometry, name: string, kernels: MeshKernels): Field {
  if (geometry.positions.length === 0) throw new InputError('The geometry is empty');
  const { width, read } = attributeReader(geometry, name);
  const bounds = boundsOf(geometry);
  const frame = frameOf(bounds);
  let mesh: TriangleSources | undefined;
  return {
    ...plain,
    width,
    bounds,
    async sample(points, task) {
      mesh ??= searchMesh(geometry, frame);
      return { values: read(spotsOf(await kernels.closest(mesh, toLocal(frame, points), Infinity, task))) };
    },
    release: () => mesh && kernels.release(mesh),
  };
}

function attributeReader(geometry: Geometry, name: string): { width: number; read: (spots: Spots) => Float32Array } {
  if (name === 'colour') return { width: 3, read: colourReader(geometry, 0) };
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
