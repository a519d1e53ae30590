import type { Grid } from '../../compute/grid.ts';
import type { Remedy } from '../../core/errors.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { SEPARATOR } from '../../graph/groups/expand.ts';

export interface GridCost {
  readonly grid: Grid;
  readonly bytes: number;
}

export interface Remark {
  readonly tone: 'error' | 'warning' | 'info';
  /** In the expanded document. */
  readonly node: string;
  readonly message: string;
  readonly remedy?: Remedy;
}

/** What a node shows of its last evaluation. */
export interface NodeStatus {
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
  readonly seconds?: number;
  /** The time is that of a preview at this resolution. */
  readonly heldTo?: number;
  readonly error?: Remark;
  /** Warnings and notes. */
  readonly remarks: readonly Remark[];
  readonly cost?: GridCost;
  readonly facts?: Readonly<Record<string, string>>;
  readonly values?: Readonly<Record<string, string>>;
}

export const blankStatus: NodeStatus = { remarks: [] };

export function statusAfter(status: NodeStatus, event: GraphEvent & { node: string }): NodeStatus {
  switch (event.type) {
    case 'start':
      return { ...status, progress: 0, error: undefined, remarks: [] };
    case 'progress':
      return status.progress === undefined ? status : { ...status, progress: event.fraction };
    case 'warning':
    case 'note': {
      const { node, message, remedy } = event;
      const others = status.remarks.filter((remark) => remark.message !== message);
      return {
        ...status,
        remarks: [...others, { tone: event.type === 'note' ? 'info' : 'warning', node, message, remedy }],
      };
    }
    case 'grid':
      return { ...status, cost: { grid: event.grid, bytes: event.bytes } };
    case 'finish': {
      const { seconds, heldTo, facts, values } = event;
      return { ...status, progress: undefined, seconds, heldTo, facts, values };
    }
    case 'error': {
      const { node, message, remedy } = event;
      return { ...status, progress: undefined, seconds: undefined, error: { tone: 'error', node, message, remedy } };
    }
    default:
      return status;
  }
}

/** The status of a node with the editor's advice on it. That of a group node sums up the nodes within. */
export function statusOf(
  { statuses, advice }: { statuses: ReadonlyMap<string, NodeStatus>; advice: ReadonlyMap<string, Remark> },
  id: string,
): NodeStatus {
  const within = <Value>(all: ReadonlyMap<string, Value>): Value[] =>
    [...all].flatMap(([node, value]) => (node === id || node.startsWith(id + SEPARATOR) ? [value] : []));
  const parts = within(statuses);
  const times = parts.flatMap(({ seconds }) => seconds ?? []);
  return {
    ...statuses.get(id),
    progress: parts.findLast(({ progress }) => progress !== undefined)?.progress,
    seconds: times.length > 0 ? times.reduce((sum, seconds) => sum + seconds) : undefined,
    heldTo: parts.find(({ heldTo }) => heldTo)?.heldTo,
    error: parts.find(({ error }) => error)?.error,
    remarks: [...within(advice), ...parts.flatMap(({ remarks }) => remarks)],
    cost: largestCost(parts),
  };
}

export function largestCost(statuses: readonly (NodeStatus | undefined)[]): GridCost | undefined {
  return statuses
    .flatMap((status) => status?.cost ?? [])
    .toSorted((a, b) => b.bytes - a.bytes)
    .at(0);
}

/** The error first, and then the warnings. */
export function problemsOf({ error, remarks }: NodeStatus): Remark[] {
  return [...(error ? [error] : []), ...remarks.filter(({ tone }) => tone === 'warning')];
}

/** The message with the node that it is about, unless it begins with that already. */
export function attributed(label: string, message: string): string {
  return message.startsWith(`${label} `) ? message : `${label}: ${message}`;
}
