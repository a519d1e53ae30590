import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import { COMBINATIONS, isBlank, openFiles, type DropTarget } from '../documents/drop.ts';
import { viewedSolid, type Combination } from '../editing/sources.ts';
import { canvas, nodeAt, toGraphPoint } from '../nodes/canvas.ts';
import { graphOf } from '../state/document.ts';
import { host } from '../state/host.ts';
import { attempt } from '../state/overlays.ts';

/** While files are held over the window: where they would go. */
const useHovering = create<{ readonly target?: DropTarget }>(() => ({}));

const EFFECTS = {
  union: 'Joins it to the solid',
  difference: 'Cuts it out of the solid',
  intersection: 'Keeps what both share',
};

function targetOf({ target, clientX: x, clientY: y }: DragEvent): DropTarget {
  if (!(target instanceof Element)) return {};
  if (canvas.element?.contains(target)) return { place: toGraphPoint({ x, y }), node: nodeAt({ x, y }) };
  return { operation: target.closest<HTMLElement>('[data-operation]')?.dataset.operation as Combination | undefined };
}

/** Takes files that are dropped anywhere on the window. */
export function DropZone(): ReactNode {
  const { target } = useHovering();
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const leave = (): void => useHovering.setState({ target: undefined });

    function over(event: DragEvent): void {
      event.preventDefault();
      if (event.dataTransfer?.types.includes('Files')) useHovering.setState({ target: targetOf(event) });
    }

    function drop(event: DragEvent): void {
      event.preventDefault();
      const [files, where] = [[...(event.dataTransfer?.files ?? [])], targetOf(event)];
      leave();
      if (files.length > 0) attempt(async () => openFiles(await host.dropped(files), where));
    }

    addEventListener('dragover', over, { signal });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || leave(), { signal });
    addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, []);
  if (!target) return undefined;
  const elsewhere = target.place ? 'Drop here to add an Import node' : 'Drop here to replace the mesh';
  return (
    <div className="drop-zone">
      {!target.operation && <span>{isBlank() ? 'Drop a mesh, a scan, a volume or a graph' : elsewhere}</span>}
    </div>
  );
}

/** Over the viewport: places to drop a mesh on, to combine it with the solid in view. */
export function DropTargets(): ReactNode {
  const { target } = useHovering();
  if (!target || isBlank() || !viewedSolid(graphOf())) return undefined;
  return (
    <div className="drop-targets">
      {(Object.keys(COMBINATIONS) as Combination[]).map((operation) => (
        <div key={operation} data-operation={operation} className={operation === target.operation ? 'active' : ''}>
          <strong>{COMBINATIONS[operation]}</strong>
          {EFFECTS[operation]}
        </div>
      ))}
    </div>
  );
}
