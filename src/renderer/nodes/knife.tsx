import { useEffect, useState, type ReactNode } from 'react';
import { disconnect } from '../editing/links.ts';
import type { Point } from '../editing/nodes.ts';
import { crosses } from '../editing/strokes.ts';
import { edit } from '../state/document.ts';
import { reroute } from './actions.ts';
import { canvas, linkCourses, toGraphPoint } from './canvas.ts';

/** A drag with Ctrl and the right button cuts the links that it crosses. With Shift, it reroutes them there. */
export function Knife(): ReactNode {
  const [shown, setShown] = useState<readonly Point[]>();
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    let stroke: readonly Point[] | undefined;

    let cutting = true;

    function begin({ button, ctrlKey, shiftKey, target, x, y }: PointerEvent): void {
      if (button !== 2 || !(ctrlKey || shiftKey) || !canvas.element?.contains(target as Node)) return;
      stroke = [{ x, y }];
      cutting = ctrlKey;
    }

    function extend({ x, y }: PointerEvent): void {
      if (stroke) setShown((stroke = [...stroke, { x, y }]));
    }

    function cut(): void {
      if (!stroke) return;
      const blade = stroke.map(toGraphPoint);
      const crossings = linkCourses().flatMap(({ id, points }) => {
        const at = points.find((_, index) => crosses(points.slice(index, index + 2), blade));
        return at ? [{ id, at }] : [];
      });
      const ids = crossings.map(({ id }) => id);
      if (cutting) edit('Cut Links', (document) => disconnect(document, ids));
      else reroute(crossings);
      setShown((stroke = undefined));
    }

    addEventListener('pointerdown', begin, options);
    addEventListener('pointermove', extend, options);
    addEventListener('pointerup', cut, options);
    return () => listening.abort();
  }, []);
  return (
    shown && (
      <svg className="knife" aria-hidden>
        <polyline points={shown.map(({ x, y }) => `${x},${y}`).join(' ')} />
      </svg>
    )
  );
}
