import { proxy } from 'comlink';
import type { BackendChoice, Failure, Job, Outcome } from '../../engine/protocol.ts';
import type { GraphDocument } from '../../graph/document.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { staleNodes } from '../editing/meaning.ts';
import { viewedOutput } from '../editing/viewed.ts';
import { connectEngine, type PageEngine } from '../host/connect-engine.ts';
import { documentOf, expandedOf, folderOfDocument, useDocument } from '../state/document.ts';
import { applyEvents, changeStatuses, evaluateAgain, useEvaluation } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { attempt, notify } from '../state/overlays.ts';
import { prefer, readPreferences } from '../state/preferences.ts';
import type { RunJob } from '../viewport/props.ts';
import { useOptions } from '../viewport/view-store.ts';
import { EngineClient } from './client.ts';

/** Events are drawn in batches, so that a flood of them cannot hold up the page. */
const BATCH_MILLISECONDS = 50;

const jobs = new Set<AbortController>();
let background = new AbortController();
/** What was being evaluated when the user cancelled. */
let cancelled: { document: GraphDocument; revision: number } | undefined;

const client = new EngineClient(
  (onDeath) => connectEngine(host, onDeath),
  (cause) => {
    // After a death nothing runs again by itself, since the same job could kill the next worker too.
    if (cause !== undefined) notify('error', `The engine stopped (${cause}) and was restarted.`);
    else if (!cancelled) evaluateAgain();
  },
);

/** One job often follows another, so the work has ended only once none has followed. */
function settlePhase(): void {
  setTimeout(() => {
    if (jobs.size === 0) useEvaluation.setState({ phase: cancelled ? 'cancelled' : 'ready', progress: 0 });
  }, 20);
}

/** There is something else to show, so an earlier Cancel no longer holds, even if no job follows. */
export function renewPhase(): void {
  cancelled = undefined;
  settlePhase();
}

function showFailure({ node, message, remedy }: Failure, running: string | undefined, document: GraphDocument): void {
  const blamed = node ?? running ?? viewedOutput(documentOf(), useDocument.getState().inside)?.node;
  if (blamed === undefined) return notify('error', message);
  if (staleNodes(document, expandedOf()).has(blamed) || useEvaluation.getState().statuses.get(blamed)?.error) return;
  applyEvents([{ type: 'error', node: blamed, message, remedy }]);
}

/** A Cancel that comes as one job ends must stop the job that follows it too. */
function isCancelling(): boolean {
  const { phase, revision } = useEvaluation.getState();
  return phase === 'working' && cancelled?.document === expandedOf() && cancelled.revision === revision;
}

function presentJob(): Omit<Job, 'id'> {
  const { backend } = useEvaluation.getState();
  return { document: expandedOf(), folder: folderOfDocument(), backend, frame: useOptions.getState().frame };
}

/** Runs a job that shows nowhere, and gives way to any other. */
export function runInBackground<Result>(
  call: (engine: PageEngine, job: Job) => Promise<Outcome<Result>>,
  signal: AbortSignal,
): Promise<Outcome<Result>> {
  background = new AbortController();
  return client.run(
    (engine, id) => call(engine, { ...presentJob(), id }),
    AbortSignal.any([signal, background.signal]),
  );
}

/** Runs a job on the document as it is now, and shows its events on the nodes and in the status bar. */
export const runJob: RunJob = async (call, signal) => {
  if (signal.aborted || isCancelling()) return { status: 'cancelled' };
  const controller = new AbortController();
  const stop = AbortSignal.any([signal, controller.signal]);
  const job = presentJob();
  const running = new Set<string>();
  const events: GraphEvent[] = [];
  const flush = (): void => {
    const stale = staleNodes(job.document, expandedOf());
    applyEvents(events.splice(0).filter(({ node }) => !stop.aborted && (node === undefined || !stale.has(node))));
  };
  const batches = setInterval(flush, BATCH_MILLISECONDS);

  // A listener's messages may arrive after the outcome.
  function listen(event: GraphEvent): void {
    if (event.type === 'start') running.add(event.node);
    if (event.type === 'finish' || event.type === 'error') running.delete(event.node);
    events.push(event);
    if (!jobs.has(controller)) flush();
  }

  background.abort();
  jobs.add(controller);
  cancelled = undefined;
  useEvaluation.setState({ phase: 'working' });
  const outcome = await client.run((engine, id) => call(engine, { ...job, id }, proxy(listen)), stop);
  clearInterval(batches);
  jobs.delete(controller);
  flush();
  if (running.size > 0) {
    changeStatuses((status, node) => (running.has(node) ? { ...status, progress: undefined } : status));
  }
  if (outcome.status === 'done') showDevice(outcome);
  if (outcome.status === 'failed' && !stop.aborted) showFailure(outcome.failure, [...running].at(-1), job.document);
  settlePhase();
  return controller.signal.aborted && outcome.status !== 'done' ? { status: 'cancelled' } : outcome;
};

function showDevice({ summary: { backend, device } }: Outcome<unknown> & { status: 'done' }): void {
  if (useEvaluation.getState().device?.device !== device) useEvaluation.setState({ device: { backend, device } });
}

export function cancelJobs(): void {
  cancelled = { document: expandedOf(), revision: useEvaluation.getState().revision };
  for (const job of jobs) job.abort();
  settlePhase();
}

/** Starts the worker if need be, and names its device. */
async function findDevice(backend: BackendChoice): Promise<void> {
  useEvaluation.setState({ device: await client.engine.device(backend), backend });
}

/** Resolves once jobs may begin. A remembered device that is missing today gives way to the automatic one. */
export async function restoreDevice(): Promise<void> {
  const { backend } = readPreferences();
  if (backend === 'auto') return attempt(() => findDevice(backend));
  await findDevice(backend).catch(() => {
    notify('warning', 'The device that was chosen is not available, so it is chosen automatically.');
    attempt(() => findDevice('auto'));
  });
}

/** Refuses a choice that this machine has no device for. */
export async function chooseBackend(backend: BackendChoice): Promise<void> {
  await findDevice(backend);
  prefer({ backend });
  evaluateAgain();
}

export function evaluateAfresh(): void {
  cancelJobs();
  void client.engine.clear();
  evaluateAgain();
}
