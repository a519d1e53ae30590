import type { Canvas, Relief, Shading } from '../../compute/channel-kernels.ts';
import { BYTES, LINEAR } from '../../volume/channels/srgb.ts';
import type { Kernels, Pool } from '../pool.ts';
import { Residents } from '../residents.ts';
import type { PlacedCanvas } from './canvas.ts';

/** The module, and what lies in the heap between calls. A number is the address of a record. */
export interface Workshop {
  readonly pool: Pool;
  readonly kernels: Kernels<'channels'>;
  /** See assembly/channels/srgb.ts. */
  readonly tables: number;
  readonly reliefs: Residents<Relief, number>;
  readonly canvases: Residents<Canvas, PlacedCanvas>;
  readonly shadings: Residents<Shading, number>;
  readonly atlases: Residents<object, number>;
}

export async function openWorkshop(pool: Pool): Promise<Workshop> {
  const { heap } = pool;
  const kernels = await pool.kernels('channels');
  const tables = heap.allocate(LINEAR.byteLength + BYTES.length);
  heap.f32(tables, LINEAR.length).set(LINEAR);
  heap.u8(tables + LINEAR.byteLength, BYTES.length).set(BYTES);
  return {
    pool,
    kernels,
    tables,
    reliefs: new Residents(heap, 'as needed'),
    canvases: new Residents(heap, 'as needed'),
    shadings: new Residents(heap, 'as needed'),
    atlases: new Residents(heap, 'as needed'),
  };
}
