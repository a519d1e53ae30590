import { useEffect, useState, type ReactNode } from 'react';
import { disconnect } from '../editing/links.ts';
import type { Point } from '../editing/nodes.ts';
import { crosses } from '../editing/strokes.ts';
import { edit } from '../state/document.ts';
import { canvas, linkCourses, toGraphPoint } from './canvas.ts';

/** A drag with Ctrl and the right button cuts the links that it crosses. */
export function Knife(): ReactNode {
  const [shown, setShown] = useState<readonly Point[]>();
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    let stroke: readonly Point[] | undefined;

    function begin({ button, ctrlKey, target, x, y }: PointerEvent): void {
      if (button === 2 && ctrlKey && canvas.element?.contains(target as Node)) stroke = [{ x, y }];
    }

    function extend({ x, y }: PointerEvent): void {
      if (stroke) setShown((stroke = [...stroke, { x, y }]));
    }

    function cut(): void {
      if (!stroke) return;
      const blade = stroke.map(toGraphPoint);
      const ids = linkCourses().flatMap(({ id, points }) => (crosses(points, blade) ? [id] : []));
      edit('Cut Links', (document) => disconnect(document, ids));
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
