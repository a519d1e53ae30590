import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { perAxis } from '../../../core/vector.ts';
import { quoted, truncated } from '../refusals.ts';
import { isScalar } from '../scalars.ts';
import { arrayBytes, denseChannels, denseVolume, type DenseArray } from './dense.ts';
import { readNpyHeader } from './npy-header.ts';
import { readSidecar } from './sidecar.ts';
import { uniformMap, type StoredVolume, type VolumeContext } from './stored.ts';

/** An array indexed [x, y, z], placed by its sidecar. */
export async function readNpyVolume(bytes: Uint8Array, context: VolumeContext): Promise<StoredVolume> {
  const array = await openArray(bytes);
  const sidecar = await readSidecar(context);
  if (sidecar?.size && sidecar.size.join() !== array.size.join())
    throw new InputError(`it has ${array.size.join(' × ')} voxels, and its sidecar is for ${sidecar.size.join(' × ')}`);
  if (!sidecar?.voxelSize)
    context.task.note('No sidecar says where the array lies, so its voxels are 1 unit wide and start at the origin');
  const map = uniformMap(sidecar?.origin ?? [0, 0, 0], sidecar?.voxelSize ?? 1);
  const volume = await denseVolume(array, map, sidecar?.kind, context);
  return {
    ...volume,
    channels: await denseChannels(sidecar?.channels ?? [], sidecar?.parts, volume, openArray, context),
  };
}

async function openArray(bytes: Uint8Array): Promise<DenseArray> {
  const { type, shape: stated, fortran, start } = readNpyHeader(bytes);
  // Networks put axes of one for the batch and the channel first.
  let shape = stated;
  while (shape[0] === 1 && (shape.length > 4 || (shape.length === 4 && shape[3] > 3))) shape = shape.slice(1);
  const scalar = type.replace(/^[<>|=]/, '').replace('b1', 'u1');
  if (!isScalar(scalar))
    throw new InputError(`the array's type is ${quoted(type)}, and a volume needs floats, integers or booleans`);
  const width = shape[3] ?? 1;
  if (shape.length < 3 || shape.length > 4 || (width !== 1 && width !== 3))
    throw new InputError(`the array's shape is (${stated.join(', ')}), and a volume needs (X, Y, Z)`);
  const size = perAxis((axis) => shape[axis]);
  const end = start + arrayBytes(size, width, scalar);
  if (end > bytes.length) throw truncated(bytes.length, `but its voxels need ${formatCount(end)} bytes`);
  const [x, y, z] = size;
  const strides = fortran ? [1, x, x * y, x * y * z] : [y * z * width, z * width, width, 1];
  return { size, width, scalar, littleEndian: !type.startsWith('>'), strides, bytes: bytes.subarray(start) };
}
