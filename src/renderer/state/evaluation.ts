import { create } from 'zustand';
import type { BackendChoice, Device } from '../../engine/protocol.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { staleNodes } from '../editing/meaning.ts';
import { blankStatus, statusAfter, type NodeStatus, type Remark } from '../engine/node-status.ts';
import { useDocument } from './document.ts';

interface Evaluation {
  readonly statuses: ReadonlyMap<string, NodeStatus>;
  /** What the editor itself has to say of nodes, by their ids in the expanded document as for `statuses`. */
  readonly advice: ReadonlyMap<string, Remark>;
  readonly phase: 'working' | 'ready' | 'cancelled';
  readonly exporting: boolean;
  /** Of the present job, from 0 to 1. */
  readonly progress: number;
  readonly backend: BackendChoice;
  readonly device?: Device;
  /** Counts the reasons to evaluate an unchanged graph again. */
  readonly revision: number;
}

export const useEvaluation = create<Evaluation>(() => ({
  statuses: new Map(),
  advice: new Map(),
  phase: 'working',
  exporting: false,
  progress: 0,
  backend: 'auto',
  revision: 0,
}));

export function applyEvents(events: readonly GraphEvent[]): void {
  if (events.length === 0) return;
  useEvaluation.setState((state) => {
    const statuses = new Map(state.statuses);
    let { progress } = state;
    for (const event of events) {
      if (event.type === 'progress') progress = event.overall;
      const { node } = event;
      if (node !== undefined) statuses.set(node, statusAfter(statuses.get(node) ?? blankStatus, { ...event, node }));
    }
    return { statuses, progress };
  });
}

export function changeStatuses(change: (status: NodeStatus, node: string) => NodeStatus | undefined): void {
  const entries = [...useEvaluation.getState().statuses].flatMap(([node, status]) => {
    const changed = change(status, node);
    return changed ? [[node, changed] as const] : [];
  });
  useEvaluation.setState({ statuses: new Map(entries) });
}

export function evaluateAgain(): void {
  changeStatuses((status) => (status.error ? undefined : status));
  useEvaluation.setState(({ revision }) => ({ revision: revision + 1 }));
}

// An edit takes back what the nodes downstream of it have said.
useDocument.subscribe((state, previous) => {
  const stale = staleNodes(previous.expanded, state.expanded);
  if (stale.size > 0) changeStatuses((status, node) => (stale.has(node) ? undefined : status));
});
