import { paste } from '../nodes/actions.ts';
import { canvas } from '../nodes/canvas.ts';
import { host } from '../state/host.ts';
import { attempt, useOverlays } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import { MENUS } from './command.ts';
import { matches } from './keys.ts';
import { allCommands, followCommands, menuEntries, runCommand } from './table.ts';

function isTyping(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLInputElement && target.type === 'text';
}

function isCovered(): boolean {
  const { popup, questions } = useOverlays.getState();
  return popup !== undefined || questions.length > 0;
}

let pasted = false;
/** Whether the pointer was used after the last Tab that moved the focus. Only then is Tab Blender's, and opens a group. */
let pointing = false;
let lastArea: Element | undefined;

/** The keys go to the area that the pointer enters, so a control elsewhere must let go of them. Typing goes on. */
function onPointerMove({ x, y, target, buttons }: PointerEvent): void {
  canvas.pointer = { x, y };
  const area = target instanceof Element ? target.closest('.area') : null;
  if (!area || buttons !== 0 || isCovered()) return;
  const focused = document.activeElement;
  if (area !== lastArea && focused instanceof HTMLElement && !area.contains(focused) && !isTyping(focused))
    focused.blur();
  lastArea = area;
}

/** As in Blender, Backspace resets the value under the pointer. Says whether there is one. */
function resetHovered(): boolean {
  const { x, y } = canvas.pointer ?? { x: -1, y: -1 };
  const control = document.elementFromPoint(x, y)?.closest('.control, .switch');
  control?.dispatchEvent(new Event('reset', { bubbles: true }));
  return Boolean(control);
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || isCovered()) return;
  const { target } = event;
  if (/^(Arrow|Home)/.test(event.key) && target instanceof Element && target.matches('select, input, .splitter'))
    return;
  if (event.key === 'Backspace' && !isTyping(target) && resetHovered()) return event.preventDefault();
  const { scope } = useWorkspace.getState();
  const bound = allCommands().filter(({ keys }) => keys?.some((chord) => matches(event, chord)));
  const near = [scope, undefined].flatMap((wanted) => bound.filter((other) => other.scope === wanted));
  const usable = near.find((other) => other.enabled?.() !== false);
  const command = usable ?? near.at(0);
  if (event.key === 'Tab') {
    pointing &&=
      usable !== undefined && !(target instanceof Element && target.closest('.control, .switch, .inspector'));
    if (!pointing) return;
  }
  if (!command) return;
  if (isTyping(target)) {
    if (command.menu !== 'File' || !(event.ctrlKey || event.metaKey)) return;
    // What was typed counts for the save or the export.
    target.blur();
  }
  if (command.id === 'copy' && getSelection()?.toString()) return;
  if (command.id === 'paste') {
    // Only the paste event that follows may read the clipboard without a permission.
    pasted = false;
    return void setTimeout(() => pasted || runCommand('paste'));
  }
  event.preventDefault();
  if (!event.repeat || /^(undo|redo|zoom|select|viewport)/.test(command.id)) runCommand(command.id);
}

function onPaste(event: ClipboardEvent): void {
  if (isTyping(event.target) || isCovered()) return;
  pasted = true;
  attempt(() => paste(event.clipboardData?.getData('text/plain') || undefined));
}

/** On Linux the middle button pastes, but here it pans and orbits. */
function stopMiddlePaste(event: MouseEvent): void {
  if (event.button === 1 && !isTyping(event.target)) event.preventDefault();
}

function keepNativeMenus(): void {
  let shown = '';
  let timer: ReturnType<typeof setTimeout> | undefined;

  function show(): void {
    timer = undefined;
    const menus = MENUS.map((label) => ({ label, entries: menuEntries(label) }));
    if (JSON.stringify(menus) !== shown) host.setMenus(menus, runCommand);
    shown = JSON.stringify(menus);
  }

  followCommands(() => (timer ??= setTimeout(show, 200)));
  show();
}

/** Makes the keys, and the host's own menus, run commands. */
export function listenForCommands(): void {
  addEventListener('keydown', onKeyDown);
  addEventListener('paste', onPaste);
  addEventListener('mouseup', stopMiddlePaste, { capture: true });
  addEventListener('pointermove', onPointerMove, { capture: true });
  addEventListener('pointerdown', () => (pointing = true), { capture: true });
  if (host.nativeMenus) keepNativeMenus();
}
