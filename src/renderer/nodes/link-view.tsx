import type { ConnectionLineComponentProps, EdgeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import type { Point } from '../editing/nodes.ts';
import { typeAt } from './actions.ts';
import { fromFlowId } from './canvas.ts';
import { endOf } from './linking.ts';
import { useLinkGesture } from './moving.ts';

function curve(from: Point, to: Point): string {
  const reach = Math.max(Math.abs(to.x - from.x) / 2, Math.min(Math.abs(to.y - from.y) / 3, 50));
  return `M${from.x},${from.y} C${from.x + reach},${from.y} ${to.x - reach},${to.y} ${to.x},${to.y}`;
}

export function LinkView({ id, sourceX, sourceY, targetX, targetY }: EdgeProps): ReactNode {
  const link = fromFlowId(id);
  const state = useLinkGesture(({ target, lifted }) => (lifted === link ? 'lifted' : target === link ? 'target' : ''));
  const path = curve({ x: sourceX - 5, y: sourceY }, { x: targetX + 5, y: targetY });
  return (
    <g className={state}>
      <path className="link-reach" d={path} />
      <path className="link-casing" d={path} />
      <path className="link" d={path} data-link={id} />
    </g>
  );
}

/** The link while it is dragged. */
export function LooseLink({
  fromX,
  fromY,
  toX,
  toY,
  fromHandle,
  connectionStatus,
}: ConnectionLineComponentProps): ReactNode {
  const end = endOf(fromHandle);
  const [fixed, loose] = [
    { x: fromX, y: fromY },
    { x: toX, y: toY },
  ];
  return (
    <g className={`type-${typeAt(end)} ${connectionStatus === 'invalid' ? 'refused' : ''}`}>
      <path className="link" d={end.side === 'output' ? curve(fixed, loose) : curve(loose, fixed)} />
    </g>
  );
}
