import { useEffect, useState, type ReactNode } from 'react';
import { openFiles } from '../documents/drop.ts';
import { canvas, nodeAt, toGraphPoint } from '../nodes/canvas.ts';
import { host } from '../state/host.ts';
import { attempt } from '../state/overlays.ts';

/** Takes files that are dropped anywhere on the window. */
export function DropZone(): ReactNode {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;

    function over(event: DragEvent): void {
      event.preventDefault();
      setHovering(event.dataTransfer?.types.includes('Files') ?? false);
    }

    function drop(event: DragEvent): void {
      event.preventDefault();
      setHovering(false);
      const files = [...(event.dataTransfer?.files ?? [])];
      const onCanvas = event.target instanceof Node && canvas.element?.contains(event.target);
      const at = { x: event.clientX, y: event.clientY };
      const target = onCanvas ? { place: toGraphPoint(at), node: nodeAt(at) } : {};
      if (files.length > 0) attempt(async () => openFiles(await host.dropped(files), target));
    }

    addEventListener('dragover', over, { signal });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setHovering(false), { signal });
    addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, []);
  return (
    hovering && (
      <div className="drop-zone">
        <span>Drop a mesh, a scan or a graph</span>
      </div>
    )
  );
}
