import type { Grid } from '../../compute/grid.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { inEditorTerms } from './wording.ts';

export interface GridCost {
  readonly grid: Grid;
  readonly bytes: number;
}

/** What a node shows of its last evaluation. */
export interface NodeStatus {
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
  readonly seconds?: number;
  readonly error?: string;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly cost?: GridCost;
}

export const blankStatus: NodeStatus = { warnings: [], notes: [] };

export function statusAfter(status: NodeStatus, event: GraphEvent): NodeStatus {
  switch (event.type) {
    case 'start':
      return { ...blankStatus, progress: 0, seconds: status.seconds, cost: status.cost };
    case 'progress':
      return status.progress === undefined ? status : { ...status, progress: event.fraction };
    case 'warning':
      return { ...status, warnings: [...new Set([...status.warnings, inEditorTerms(event.message)])] };
    case 'note':
      return { ...status, notes: [...new Set([...status.notes, inEditorTerms(event.message)])] };
    case 'grid':
      return { ...status, cost: { grid: event.grid, bytes: event.bytes } };
    case 'finish':
      return { ...status, progress: undefined, seconds: event.seconds };
    case 'error':
      return { ...status, progress: undefined, seconds: undefined, error: inEditorTerms(event.message) };
    default:
      return status;
  }
}
