import type { Job, Listener, Outcome } from '../../engine/protocol.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import type { PageEngine } from '../host/connect-engine.ts';

/** Runs one job on the engine, and shows its events on the nodes and in the status bar. */
export type RunJob = <Result>(
  call: (engine: PageEngine, job: Job, listener: Listener) => Promise<Outcome<Result>>,
  signal: AbortSignal,
) => Promise<Outcome<Result>>;

export interface ViewportProps {
  /** Another object only when what feeds `viewed` has changed. */
  readonly document: GraphDocument;
  readonly viewed: SocketAddress | undefined;
  /** Changes when the same graph must be evaluated again, as after a source file changed. */
  readonly revision: number;
  /** Changes when another document or mesh was opened, which is then framed. */
  readonly scene: number;
  readonly run: RunJob;
}
