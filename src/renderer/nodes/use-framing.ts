import { useEffect, useRef } from 'react';
import type { GraphDocument } from '../../graph/document.ts';
import { graphOf } from '../state/document.ts';
import { canvas, frameNodes } from './canvas.ts';

/**
 * Keeps a newly opened graph framed while its nodes get their sizes and the window changes, until it is edited or the
 * returned function is called.
 */
export function useFraming(framing: string, sizes: object): () => void {
  const opened = useRef<GraphDocument>(undefined);
  useEffect(() => {
    opened.current = graphOf();
    if (Object.keys(graphOf().nodes).length === 0) void canvas.flow?.setViewport({ x: 0, y: 0, zoom: 1 });
  }, [framing]);

  useEffect(() => {
    const frame = (): void => {
      if (opened.current === graphOf() && Object.keys(graphOf().nodes).length > 0) frameNodes();
    };
    // An observer reports once at the start, too. React Flow knows the new size a frame later.
    const observer = new ResizeObserver(() => requestAnimationFrame(frame));
    if (canvas.element) observer.observe(canvas.element);
    return () => observer.disconnect();
  }, [framing, sizes]);

  return () => (opened.current = undefined);
}
