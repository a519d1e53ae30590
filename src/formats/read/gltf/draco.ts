import wasmUri from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
import createDecoderModule, { type DracoModule } from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { InputError } from '../../../core/errors.ts';
import { checkLimit } from '../refusals.ts';
import { decodeDataUri } from '../scene/base64.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { dracoCounts } from './draco-header.ts';
import type { Json } from './json.ts';

export interface DracoMesh {
  readonly indices: Uint32Array;
  /** Nothing if it is not packed. Integers are left as they are: the accessor says whether they are fractions. */
  attribute(name: string, width: number): Float64Array | undefined;
}

/** The WebAssembly is part of this chunk, so that no host has to find or fetch it. */
let loading: Promise<DracoModule> | undefined;

/** The mesh lasts while `use` runs, so that only the attributes that are asked for are copied out. */
export async function withDraco<T>(
  packed: Uint8Array,
  packing: Json,
  allowance: Allowance,
  use: (mesh: DracoMesh) => Promise<T>,
): Promise<T> {
  checkSize(packed, packing, allowance);
  const draco = await (loading ??= createDecoderModule({ wasmBinary: decodeDataUri(wasmUri), printErr: () => {} }));
  const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
  let isSound = true;

  function guarded<Made>(work: () => Made): Made {
    try {
      return work();
    } catch (error) {
      // The module's heap is in an unknown state, so the next mesh gets a new one.
      loading = undefined;
      isSound = false;
      throw error instanceof InputError ? error : packing.fault('has damaged data');
    }
  }

  function copied<Values>(count: number, copy: (address: number) => Values): Values {
    const address = draco._malloc(4 * Math.max(count, 1));
    if (address === 0) throw new Error('Draco has no memory left');
    const values = copy(address);
    draco._free(address);
    return values;
  }

  function decodeIndices(): Uint32Array {
    if (!decoder.DecodeArrayToMesh(packed, packed.length, mesh).ok()) throw new Error('Draco refused the data');
    checkLimit(mesh.num_points(), 'points');
    const count = 3 * mesh.num_faces();
    return copied(count, (address) => {
      decoder.GetTrianglesUInt32Array(mesh, 4 * count, address);
      return new Uint32Array(draco.HEAPU8.buffer, address, count).slice();
    });
  }

  function decodeAttribute(id: number, width: number): Float64Array {
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    if (attribute.ptr === 0 || attribute.num_components() !== width) throw new Error('There is no such attribute');
    const isFloat = attribute.data_type() === draco.DT_FLOAT32;
    const count = width * mesh.num_points();
    return copied(count, (address) => {
      const type = isFloat ? draco.DT_FLOAT32 : draco.DT_INT32;
      if (!decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, 4 * count, address)) {
        throw new Error('The attribute cannot be converted');
      }
      return new Float64Array(
        new (isFloat ? Float32Array : Int32Array)(draco.HEAPU8.buffer as ArrayBuffer, address, count),
      );
    });
  }

  try {
    return await use({
      indices: guarded(decodeIndices),
      attribute(name, width) {
        const id = packing.get('attributes').get(name);
        return id.given ? guarded(() => decodeAttribute(id.count(), width)) : undefined;
      },
    });
  } finally {
    if (isSound) for (const object of [mesh, decoder]) draco.destroy(object);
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
