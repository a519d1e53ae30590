import type { Device } from './device.ts';
import { Residents } from './residents.ts';
import { TileRunner } from './tiles.ts';

/** A device and all that lives on it. When the device fails, the whole session is replaced. */
export interface Session {
  readonly device: Device;
  readonly residents: Residents;
  readonly tiles: TileRunner;
}

export function createSession(device: Device): Session {
  return { device, residents: new Residents(device), tiles: new TileRunner(device) };
}

/** A float as one word of a shader's settings. */
export function floatBits(value: number): number {
  return new Uint32Array(Float32Array.of(value).buffer)[0];
}
