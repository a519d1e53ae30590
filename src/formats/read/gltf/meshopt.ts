import { MeshoptDecoder } from 'meshoptimizer/decoder';
import type { Allowance } from '../scene/unpacking.ts';
import type { Json } from './json.ts';

export async function decodeMeshopt(packed: Uint8Array, packing: Json, allowance: Allowance): Promise<Uint8Array> {
  const count = packing.get('count').count();
  const stride = packing.get('byteStride').count();
  const mode = packing.get('mode').text();
  const filter = packing.get('filter').text() || 'NONE';
  // The decoder takes these on trust.
  const fits =
    mode === 'ATTRIBUTES'
      ? stride > 0 && stride <= 256 && stride % 4 === 0
      : (stride === 2 || stride === 4) && (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0));
  if (!fits) throw packing.fault('has a mode, a count and a stride that do not fit together');
  allowance.spend(count * stride);
  const bytes = new Uint8Array(count * stride);
  await MeshoptDecoder.ready;
  try {
    MeshoptDecoder.decodeGltfBuffer(bytes, count, stride, packed, mode, filter);
  } catch {
    throw packing.fault('has damaged data');
  }
  return bytes;
}
