// Counts and defects of meshes, which are sought while the engine has nothing else to do.
import { create } from 'zustand';
import type { InspectionReport } from '../../geometry/inspection.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { declarationAt, socketsOf } from '../editing/catalog.ts';
import { meaningOf } from '../editing/meaning.ts';
import { IMPORT, lacksCleaning, lacksRepair } from '../editing/sources.ts';
import { activeNode, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { useWorkspace } from '../state/workspace.ts';
import { runInBackground } from './jobs.ts';
import type { Remark } from './node-status.ts';
import { useViewed } from './viewed.ts';

/** What the inspector shows. A report that is `stale` is of the same node before an edit. */
export const useInspection = create<{ node?: string; report?: InspectionReport; stale?: boolean }>(() => ({}));

interface Subject {
  readonly target: SocketAddress;
  /** Stands for all that decides the geometry. */
  readonly key: string;
}

/** By key; undefined where it failed. */
let reports = new Map<string, InspectionReport | undefined>();
let running: { readonly key: string; readonly abort: AbortController } | undefined;

/** The node's own geometry; for a node that has none, or without a node, the geometry that it all starts from. */
function geometryFor(document: GraphDocument, node: string | undefined): SocketAddress | undefined {
  const geometryOf = (id: string): SocketAddress[] =>
    socketsOf(declarationAt(document, id), 'output').flatMap(({ type, id: socket }) =>
      type === 'geometry' ? [{ node: id, socket }] : [],
    );
  const start = node ?? useViewed.getState().viewed?.node;
  if (start === undefined) return undefined;
  const sources = [...upstreamOf(document, [start])].filter((id) => declarationAt(document, id)?.category === 'Input');
  return [...(node === undefined ? [] : [node]), ...sources].flatMap(geometryOf)[0];
}

function repairAdvice(node: string, report: InspectionReport | undefined): Remark | undefined {
  const faults = [
    report?.flippedFaces && 'flipped faces',
    report?.doubledFaces && 'doubled faces',
    report?.crackEdges && 'cracks',
  ].filter(Boolean);
  if (faults.length === 0) return undefined;
  const message = `The mesh has ${faults.join(' and ')}, which spoil its winding number`;
  return { tone: 'warning', node, message, remedy: { parameter: 'repair', value: true, effect: 'mends them' } };
}

function cleaningAdvice(node: string): Remark {
  const remedy = { parameter: 'points', effect: 'leaves out its strays' };
  return { tone: 'info', node, message: 'The file holds a scan, which is taken as it is', remedy };
}

function advance(): void {
  const { expanded } = useDocument.getState();
  const { phase, revision, statuses, advice: before } = useEvaluation.getState();
  const subjectAt = (target: SocketAddress): Subject => ({
    target,
    key: JSON.stringify([revision, target, meaningOf(expanded, target.node)]),
  });
  // To inspect what the viewport has not needed could start a long computation unasked.
  const isKnown = ({ target: { node } }: Subject): boolean =>
    !statuses.get(node)?.error &&
    (statuses.get(node)?.seconds !== undefined || !expanded.links.some(({ to }) => to.node === node));

  const target = useWorkspace.getState().inspector ? geometryFor(expanded, activeNode()) : undefined;
  const shown = target && subjectAt(target);
  const unrepaired = Object.keys(expanded.nodes)
    .filter((id) => expanded.nodes[id].type === IMPORT && lacksRepair(expanded, id))
    .map((node) => subjectAt({ node, socket: 'geometry' }));
  const subjects = [...(shown ? [shown] : []), ...unrepaired];
  reports = new Map([...reports].filter(([key]) => subjects.some((subject) => subject.key === key)));

  const last = useInspection.getState();
  const awaited =
    shown && !reports.has(shown.key) && last.node === target.node && (isKnown(shown) || phase !== 'ready');
  const report = awaited ? last.report : reports.get(shown?.key ?? '');
  useInspection.setState({ node: target?.node, report, stale: awaited });
  const advice = unrepaired.flatMap(({ target: { node }, key }) => repairAdvice(node, reports.get(key)) ?? []);
  if (
    target &&
    report?.kind === 'points' &&
    expanded.nodes[target.node].type === IMPORT &&
    lacksCleaning(expanded, target.node)
  )
    advice.push(cleaningAdvice(target.node));
  if (JSON.stringify(advice) !== JSON.stringify([...before.values()]))
    useEvaluation.setState({ advice: new Map(advice.map((remark) => [remark.node, remark])) });

  const next =
    phase === 'ready' ? subjects.find((subject) => !reports.has(subject.key) && isKnown(subject)) : undefined;
  if (running?.key !== next?.key) running?.abort.abort();
  if (next && !running) void inspect(next);
}

async function inspect({ target, key }: Subject): Promise<void> {
  running = { key, abort: new AbortController() };
  const outcome = await runInBackground((engine, job) => engine.inspect({ ...job, target }), running.abort.signal);
  running = undefined;
  if (outcome.status !== 'cancelled') reports.set(key, outcome.status === 'done' ? outcome.result : undefined);
  schedule();
}

let timer: ReturnType<typeof setTimeout> | undefined;

/** After the viewport has asked for what it needs, which comes first. */
function schedule(): void {
  clearTimeout(timer);
  timer = setTimeout(advance);
}

export function followInspections(): void {
  useDocument.subscribe((state, previous) => {
    if (state.expanded !== previous.expanded || state.selected !== previous.selected) schedule();
  });
  useEvaluation.subscribe((state, previous) => {
    if (state.phase !== previous.phase || state.revision !== previous.revision) schedule();
  });
  useWorkspace.subscribe(({ inspector }, previous) => inspector !== previous.inspector && schedule());
}
