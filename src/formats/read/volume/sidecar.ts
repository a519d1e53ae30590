import { InputError } from '../../../core/errors.ts';
import type { Vec3 } from '../../../core/vector.ts';
import { isChannelName } from '../../../volume/channels/channel.ts';
import type { VolumeKind } from '../../../volume/volume.ts';
import { decodeText } from '../text.ts';
import { kindNamed, type VolumeContext } from './stored.ts';

/** What formats/write/sidecar.ts says of a file. A user's own may have only some of it. */
export interface Sidecar {
  readonly kind?: VolumeKind;
  readonly size?: Vec3;
  readonly origin?: Vec3;
  readonly voxelSize?: number;
  readonly channels: readonly string[];
  readonly parts?: readonly string[];
  readonly scene?: { readonly turned: boolean; readonly shift: Vec3 };
}

export async function readSidecar(context: VolumeContext): Promise<Sidecar | undefined> {
  const { path } = context;
  const bytes = await context.readBeside(`${path}.json`);
  if (!bytes) return undefined;
  const fault = (cause: string): InputError => new InputError(`its sidecar ${path}.json ${cause}`);
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(decodeText(bytes))) as Record<string, unknown>;
  } catch {
    throw fault('is not JSON');
  }
  const vector = (name: string, value: unknown): Vec3 | undefined => {
    if (value === undefined) return undefined;
    if (Array.isArray(value) && value.length === 3 && value.every(Number.isFinite))
      return [value[0], value[1], value[2]];
    throw fault(`has no three numbers for "${name}"`);
  };
  const { voxelSize, channels, parts } = fields;
  if (voxelSize !== undefined && !(typeof voxelSize === 'number' && voxelSize > 0))
    throw fault('has no positive number for "voxelSize"');
  const scene = Object(fields.scene) as Record<string, unknown>;
  const shift = vector('shift', scene.shift);
  return {
    kind: kindNamed(fields.kind),
    size: vector('size', fields.size),
    origin: vector('origin', fields.origin),
    voxelSize,
    channels: Array.isArray(channels) ? channels.map(String).filter(isChannelName) : [],
    parts: Array.isArray(parts) ? parts.map(String) : undefined,
    scene: shift && { turned: scene.turned === true, shift },
  };
}
