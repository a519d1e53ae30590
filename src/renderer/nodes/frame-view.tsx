import { ViewportPortal, type Dimensions } from '@xyflow/react';
import { useRef, useState, type PointerEvent, type ReactNode } from 'react';
import type { GraphDocument } from '../../graph/document.ts';
import { heightOf, widthOf } from '../editing/arrange.ts';
import { framesOf, freeTitle, setFrame } from '../editing/frames.ts';
import { layoutOf, moveNodes, type Point } from '../editing/nodes.ts';
import { TextField } from '../fields/text-field.tsx';
import { edit, select } from '../state/document.ts';
import { toFlowId, toGraphPoint } from './canvas.ts';

const MARGIN = 16;
/** Room for the title, and for the time that a node shows above itself. */
const HEAD = 46;

interface Props {
  readonly graph: GraphDocument;
  /** Of the nodes as they are drawn. */
  readonly sizes: ReadonlyMap<string, Dimensions | undefined>;
}

function Frame({ graph, sizes, title, ids }: Props & { title: string; ids: readonly string[] }): ReactNode {
  const [renaming, setRenaming] = useState(false);
  const drag = useRef<{ from: Point; places: Point[] }>(undefined);
  const boxes = ids.map((id) => ({
    ...layoutOf(graph, id),
    ...(sizes.get(toFlowId(id)) ?? { width: widthOf(graph, id), height: heightOf(graph, id) }),
  }));
  const left = Math.min(...boxes.map(({ x }) => x)) - MARGIN;
  const top = Math.min(...boxes.map(({ y }) => y)) - HEAD;
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - left;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - top;

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: toGraphPoint({ x: event.clientX, y: event.clientY }), places: boxes };
    select(ids);
  }

  function move({ clientX, clientY }: PointerEvent): void {
    if (!drag.current) return;
    const [{ from, places }, to] = [drag.current, toGraphPoint({ x: clientX, y: clientY })];
    const moved = places.map(({ x, y }, index) => [ids[index], { x: x + to.x - from.x, y: y + to.y - from.y }]);
    edit('Move', (present) => moveNodes(present, Object.fromEntries(moved)), drag.current);
  }

  const rename = (typed: string): void =>
    edit('Rename Frame', (present) => setFrame(present, ids, freeTitle(present, typed.trim() || 'Frame')));
  return (
    <div className="frame" role="group" aria-label={title} style={{ translate: `${left}px ${top}px`, width, height }}>
      {renaming ? (
        <div className="frame-title nopan" onBlur={() => setRenaming(false)}>
          <TextField focused label="Frame" value={title} onChange={rename} />
        </div>
      ) : (
        <div
          className="frame-title"
          data-tip={`${title}\nDrag it to move its nodes, and double-click to rename it. Alt P takes nodes out.`}
          onPointerDown={press}
          onPointerMove={move}
          onLostPointerCapture={() => (drag.current = undefined)}
          onDoubleClick={() => setRenaming(true)}
        >
          {title}
        </div>
      )}
    </div>
  );
}

/** Frames lie behind their nodes, and are as large as those need. */
export function Frames(props: Props): ReactNode {
  return (
    <ViewportPortal>
      {[...framesOf(props.graph)].map(([title, ids]) => (
        <Frame key={title} {...props} {...{ title, ids }} />
      ))}
    </ViewportPortal>
  );
}
