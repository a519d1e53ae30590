import type { BackendChoice, Extent } from '../engine/protocol.ts';
import type { GraphDocument } from '../graph/document.ts';
import type { Measure } from '../graph/frames.ts';
import type { Call, Done } from './engine-client.ts';

/** Measures a document's sockets on the engine that `call` reaches. */
export function measurer(
  job: { readonly document: GraphDocument; readonly folder?: string; readonly backend?: BackendChoice },
  call: (send: Call<Extent>) => Promise<Done<Extent>>,
): Measure {
  return async (target, frame) => {
    const { result, summary } = await call((engine, id) => engine.extent({ ...job, id, target, frame }));
    return { ...result, facts: summary.facts };
  };
}
