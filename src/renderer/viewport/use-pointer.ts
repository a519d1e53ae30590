import { useRef, useState, type DOMAttributes, type MouseEvent } from 'react';
import { lastPointer } from './placing/drag.ts';

/** On the canvas, in CSS pixels. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

/** A press that strays further than this was an orbit, and no click. */
const CLICK_PIXELS = 4;

const placeOf = ({ nativeEvent }: MouseEvent): Place => ({ x: nativeEvent.offsetX, y: nativeEvent.offsetY });

/** Where the pointer rests on the canvas, while that is `watched`. */
export function usePointer(
  watched: boolean,
  onClick: (place: Place) => void,
): { pointer?: Place; listeners: Record<'body' | 'canvas', DOMAttributes<HTMLElement>> } {
  const [pointer, setPointer] = useState<Place>();
  const pressed = useRef<Place>(undefined);
  const body: DOMAttributes<HTMLElement> = {
    onPointerMove: ({ clientX, clientY }) => void lastPointer.set(clientX, clientY),
    onPointerLeave: () => void lastPointer.set(-1, -1),
  };
  const canvas: DOMAttributes<HTMLElement> = {
    onPointerDown: (event) => void (pressed.current = event.button === 0 ? placeOf(event) : undefined),
    onPointerMove(event) {
      const place = placeOf(event);
      const from = pressed.current;
      if (from && Math.hypot(place.x - from.x, place.y - from.y) > CLICK_PIXELS) pressed.current = undefined;
      setPointer(watched && (event.buttons === 0 || pressed.current) ? place : undefined);
    },
    onPointerUp(event) {
      if (pressed.current) onClick(placeOf(event));
      pressed.current = undefined;
    },
    onPointerLeave: () => setPointer(undefined),
  };
  return { pointer: watched ? pointer : undefined, listeners: { body, canvas } };
}
