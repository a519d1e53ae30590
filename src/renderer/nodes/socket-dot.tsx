import { Handle, Position } from '@xyflow/react';
import type { PointerEvent, ReactNode } from 'react';
import { inputFeed, outputFeed } from '../../graph/groups/expand.ts';
import type { Side } from '../editing/catalog.ts';
import { formatNumber } from '../editing/numbers.ts';
import { useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { toFlowId } from './canvas.ts';
import { liftLink } from './linking.ts';

export interface Port {
  readonly id: string;
  readonly label: string;
  readonly type: string;
  readonly description?: string;
}

/** What the socket carried when it was last computed. Undefined for an input with no link. */
function carried(node: string, side: Side, socket: string): string | undefined {
  const { document, inside } = useDocument.getState();
  const feed = (side === 'input' ? inputFeed : outputFeed)(document, inside, { node, socket });
  if (!feed) return undefined;
  if ('value' in feed)
    return [feed.value]
      .flat()
      .map((part) => (typeof part === 'number' ? formatNumber(part) : String(part)))
      .join(', ');
  const values = useEvaluation.getState().statuses.get(feed.from.node)?.values;
  return values?.[feed.from.socket] ?? 'Not computed: only what feeds the view is.';
}

/** The tooltip of a socket is written as the pointer arrives, so that no node is drawn again for a value. */
export function describeOnHover(
  node: string,
  side: Side,
  port: Port,
): { onPointerEnter(event: PointerEvent<HTMLElement>): void } {
  return {
    onPointerEnter({ currentTarget }) {
      const about = [port.description, `Type: ${port.type}`].filter(Boolean).join(' ');
      currentTarget.dataset.tip = [port.label, carried(node, side, port.id) ?? '', about].join('\n');
    },
  };
}

export function SocketDot({ node, side, port }: { node: string; side: Side; port: Port }): ReactNode {
  return (
    <Handle
      id={toFlowId(port.id)}
      type={side === 'input' ? 'target' : 'source'}
      position={side === 'input' ? Position.Left : Position.Right}
      className={`socket type-${port.type}`}
      data-tip={port.label}
      {...describeOnHover(node, side, port)}
      onMouseDownCapture={side === 'input' ? (event) => liftLink(event, { node, socket: port.id }) : undefined}
    />
  );
}
