import wasmUri from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
import createDecoderModule, { type DracoModule } from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { InputError } from '../../../core/errors.ts';
import { checkLimit } from '../refusals.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { decodeDataUri } from './base64.ts';
import { dracoCounts } from './draco-header.ts';
import type { Json } from './json.ts';

export interface DracoMesh {
  readonly indices: Uint32Array;
  /** Positions, joints and weights. Integers are left as they are: the accessor says whether they are fractions. */
  readonly attributes: ReadonlyMap<string, Float64Array>;
}

const NAMES = ['POSITION', 'JOINTS_0', 'WEIGHTS_0', 'JOINTS_1', 'WEIGHTS_1'];

/** The WebAssembly is part of this chunk, so that no host has to find or fetch it. */
let loading: Promise<DracoModule> | undefined;

export async function decodeDraco(packed: Uint8Array, packing: Json, allowance: Allowance): Promise<DracoMesh> {
  checkSize(packed, packing, allowance);
  const draco = await (loading ??= createDecoderModule({ wasmBinary: decodeDataUri(wasmUri), printErr: () => {} }));
  try {
    return decode(draco, packed, packing.get('attributes'));
  } catch (error) {
    // The module's heap is in an unknown state, so the next file gets a new one.
    loading = undefined;
    throw error instanceof InputError ? error : packing.fault('has damaged data');
  }
}

function checkSize(packed: Uint8Array, packing: Json, allowance: Allowance): void {
  let counts;
  try {
    counts = dracoCounts(packed);
  } catch {
    throw packing.fault('has damaged data');
  }
  checkLimit(counts.triangles, 'triangles');
  checkLimit(counts.points, 'points');
  allowance.spend(12 * (counts.triangles + counts.points));
}

function decode(draco: DracoModule, packed: Uint8Array, ids: Json): DracoMesh {
  const decoder = new draco.Decoder();
  const mesh = new draco.Mesh();
  if (!decoder.DecodeArrayToMesh(packed, packed.length, mesh).ok()) throw new Error('Draco refused the data');
  const [faces, points] = [mesh.num_faces(), mesh.num_points()];
  checkLimit(points, 'points');
  const address = draco._malloc(4 * Math.max(3 * faces, 4 * points, 1));
  decoder.GetTrianglesUInt32Array(mesh, 12 * faces, address);
  const indices = new Uint32Array(draco.HEAPU8.buffer, address, 3 * faces).slice();
  const attributes = new Map<string, Float64Array>();
  for (const name of NAMES.filter((one) => ids.get(one).given)) {
    const width = name === 'POSITION' ? 3 : 4;
    const attribute = decoder.GetAttributeByUniqueId(mesh, ids.get(name).count());
    if (attribute.ptr === 0 || attribute.num_components() !== width) throw new Error(`There is no ${name}`);
    const isFloat = attribute.data_type() === draco.DT_FLOAT32;
    const type = isFloat ? draco.DT_FLOAT32 : draco.DT_INT32;
    if (!decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, 4 * width * points, address)) {
      throw new Error(`${name} cannot be converted`);
    }
    const heap = draco.HEAPU8.buffer as ArrayBuffer;
    attributes.set(name, new Float64Array(new (isFloat ? Float32Array : Int32Array)(heap, address, width * points)));
  }
  draco._free(address);
  draco.destroy(mesh);
  draco.destroy(decoder);
  return { indices, attributes };
}
