import { create } from 'zustand';
import type { Scope } from '../commands/command.ts';
import { prefer, readPreferences, type Preferences } from './preferences.ts';

type Panels = Omit<Preferences, 'backend'>;

interface Workspace extends Panels {
  readonly maximized?: Scope;
  /** The area that has the keys: the one that the pointer or the focus entered last. */
  readonly scope: Scope;
}

export const useWorkspace = create<Workspace>(() => {
  const { backend: _, ...panels } = readPreferences();
  return { ...panels, scope: 'nodes' };
});

export function setPanels(changes: Partial<Panels>): void {
  useWorkspace.setState(changes);
  prefer(changes);
}
