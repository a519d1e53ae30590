import { Vector2, type Vector3 } from 'three';
import { create } from 'zustand';
import { abandon } from '../../editing/history.ts';
import { changeHistory } from '../../state/document.ts';

/** With Shift, the pointer counts this much. */
const FINE = 0.1;

/** What is being dragged, for the overlays to show. */
export interface Drag {
  readonly text: string;
  readonly hint: string;
  /** The lines that a body is held to. */
  readonly guides?: readonly { readonly axis: number; readonly point: Vector3; readonly direction: Vector3 }[];
  readonly body?: boolean;
}

export const useDrag = create<{ readonly drag?: Drag }>(() => ({}));

interface Following {
  /** The pointer has gone by this much, less where Shift was down. */
  move(travel: Vector2, event: PointerEvent): void;
  key?(event: KeyboardEvent): void;
}

/**
 * Gives the whole window's pointer and keys to one gesture, until it is confirmed or taken back. One that began with
 * a button ends with its release, and any other with a click or Enter.
 */
export function follow(gesture: object, pressed: PointerEvent | undefined, following: Following): void {
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  let last = pressed && new Vector2(pressed.clientX, pressed.clientY);
  const swallow = (event: Event): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const end = (keep: boolean): void => {
    listening.abort();
    if (!keep) changeHistory((history) => abandon(history, gesture));
    useDrag.setState({ drag: undefined });
  };

  addEventListener(
    'pointermove',
    (event) => {
      event.stopImmediatePropagation();
      const now = new Vector2(event.clientX, event.clientY);
      // A second button, while the first is down, comes as a move.
      if (event.button === 2) return endByButton(event);
      last ??= lastPointer.x >= 0 ? lastPointer.clone() : now;
      following.move(
        now
          .clone()
          .sub(last)
          .multiplyScalar(event.shiftKey ? FINE : 1),
        event,
      );
      last = now;
    },
    options,
  );
  function endByButton(event: PointerEvent): void {
    swallow(event);
    end(event.button === 0);
    // The rest of that click belongs to the gesture too.
    const rest = new AbortController();
    for (const type of ['click', 'contextmenu'])
      addEventListener(type, swallow, { capture: true, signal: rest.signal });
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(type, () => rest.abort(), { capture: true, signal: rest.signal });
  }
  addEventListener('pointerdown', endByButton, options);
  if (pressed) addEventListener('pointerup', () => end(true), options);
  addEventListener('pointercancel', () => end(false), options);
  addEventListener('wheel', swallow, { ...options, passive: false });
  addEventListener('blur', ({ target }) => target === window && end(false), options);
  addEventListener(
    'keydown',
    (event) => {
      swallow(event);
      if (event.key === 'Escape') end(false);
      else if (event.key === 'Enter' || event.key === ' ') end(true);
      else following.key?.(event);
    },
    options,
  );
  addEventListener(
    'keyup',
    (event) => (event.key === 'Control' || event.key === 'Meta') && following.key?.(event),
    options,
  );
}

/** Where the pointer was last seen over the viewport, in the window. Negative while it is elsewhere. */
export const lastPointer = new Vector2(-1, -1);
