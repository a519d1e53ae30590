import { create } from 'zustand';
import type { BackendChoice, Device } from '../../engine/protocol.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { staleNodes } from '../editing/meaning.ts';
import { blankStatus, statusAfter, type NodeStatus } from '../engine/node-status.ts';
import { graphOf, useDocument } from './document.ts';

interface Evaluation {
  readonly statuses: ReadonlyMap<string, NodeStatus>;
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
      if (event.node !== undefined)
        statuses.set(event.node, statusAfter(statuses.get(event.node) ?? blankStatus, event));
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
  const stale = staleNodes(graphOf(previous), graphOf(state));
  if (stale.size > 0) changeStatuses((status, node) => (stale.has(node) ? undefined : status));
});
