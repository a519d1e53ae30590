import { flushSync } from 'react-dom';
import { useWorkspace } from '../state/workspace.ts';

/** Opens the inspector, and puts the keyboard's focus on the first thing in it that matches. */
export function focusInspector(selector: string): void {
  // At once: until the focus has moved, what is typed next runs commands, and X deletes the node.
  flushSync(() => useWorkspace.setState({ inspector: true }));
  const control = document.querySelector<HTMLElement>(`.inspector ${selector}`);
  control?.closest('details')?.setAttribute('open', '');
  control?.focus();
  if (control instanceof HTMLInputElement) control.select();
}

/** Of the active node. Without a name, its first parameter. */
export function focusParameter(name?: string): void {
  const parameter = name === undefined ? '.parameters' : `[data-parameter="${CSS.escape(name)}"]`;
  focusInspector(`${parameter} :is([tabindex], input, select)`);
}
