// The memory that src/cpu/assembly/sums reads: its Call, and each thread's scratch.
import { methods, roulettes, type Kernel, type Sources, type SumSettings } from '../../compute/backend.ts';
import { parameterOf, sumKernels } from '../../compute/sum-kernels.ts';
import type { Heap } from '../heap.ts';
import type { Kernels } from '../pool.ts';
import type { PlacedSources } from './placed-sources.ts';

export const CALL_BYTES = 88;
const PACKETS = 5;
const PACKET_BYTES = 4160;
const COUNTS_AT = 1536;
export const SCRATCH_BYTES = PACKETS * PACKET_BYTES;

/** The queries of one call, and the addresses that go with them. */
export interface Slab {
  readonly queries: number;
  readonly queryCount: number;
  readonly queriesBefore: number;
  readonly chunkQueries: number;
  readonly values: number;
  readonly errors: number;
  readonly scratch: number;
}

type Export = Parameters<Kernels<'sums'>['run']>[0];

/** The WebAssembly export that sums this kernel. */
export function exportFor(sources: Sources, kernel: Kernel): Export {
  const overSurface = sumKernels[kernel.name].sources === 'surface';
  if (sources.kind === 'triangles') {
    if (!overSurface) throw new Error(`the ${kernel.name} kernel does not sum over triangles`);
    return 'triangleWinding';
  }
  if (overSurface !== (sources.normals !== undefined))
    throw new Error('sources have normals for the winding number, and for no other kernel');
  return kernel.name.replaceAll(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as Export;
}

export function writeCall(
  heap: Heap,
  call: number,
  placed: PlacedSources,
  kernel: Kernel,
  settings: SumSettings,
  slab: Slab,
): void {
  const integers = [
    placed.nodes,
    placed.nodeBytes,
    placed.sources,
    placed.sourceBytes,
    placed.sourceCount,
    slab.queries,
    slab.queryCount,
    slab.queriesBefore,
    slab.chunkQueries,
    slab.values,
    slab.errors,
    slab.scratch,
    methods.indexOf(settings.method),
    settings.order,
    settings.paths,
    roulettes.indexOf(settings.roulette),
    settings.seed,
  ];
  const parameter = parameterOf(kernel);
  const floats = [settings.beta, settings.frontier, parameter, placed.lightestMass, placed.totalMass];
  heap.u32(call, integers.length).set(integers);
  heap.f32(call + 4 * integers.length, floats.length).set(floats);
}

export function readCounts(
  heap: Heap,
  scratch: number,
  threads: number,
): { evaluations: number; nodesVisited: number } {
  const counts = { evaluations: 0, nodesVisited: 0 };
  for (let packet = 0; packet < threads * PACKETS; packet++) {
    const [evaluations, nodesVisited] = heap.f64(scratch + packet * PACKET_BYTES + COUNTS_AT, 2);
    counts.evaluations += evaluations;
    counts.nodesVisited += nodesVisited;
  }
  return counts;
}
