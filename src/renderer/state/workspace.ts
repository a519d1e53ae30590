import { create } from 'zustand';
import type { Scope } from '../commands/command.ts';

interface Workspace {
  /** The viewport's share of the height. */
  readonly split: number;
  readonly inspectorWidth: number;
  readonly inspector: boolean;
  readonly maximized?: Scope;
  /** The area that has the keys: the one that the pointer or the focus entered last. */
  readonly scope: Scope;
}

export const useWorkspace = create<Workspace>(() => ({
  split: 0.54,
  inspectorWidth: 280,
  inspector: true,
  scope: 'nodes',
}));
