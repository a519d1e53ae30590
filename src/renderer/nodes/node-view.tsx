import { Handle, Position, useUpdateNodeInternals, type Node, type NodeProps } from '@xyflow/react';
import { memo, useEffect, type ReactNode } from 'react';
import type { GraphNode } from '../../graph/document.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { exportFiles } from '../documents/export.ts';
import { parametersOnNode, socketsOf, type Side } from '../editing/catalog.ts';
import { toggleCollapsed } from '../editing/nodes.ts';
import { formatDuration } from '../editing/numbers.ts';
import { isDrawn, viewNode } from '../editing/viewed.ts';
import { blankStatus } from '../engine/node-status.ts';
import { ParameterField, tooltipOf } from '../fields/parameter-field.tsx';
import { Icon } from '../shell/icon.tsx';
import { edit } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { attempt } from '../state/overlays.ts';
import { toFlowId } from './canvas.ts';
import { liftLink } from './linking.ts';
import { Cost, Problems, Remark, unknownTypeWarning } from './remarks.tsx';

export type NodeData = {
  readonly id: string;
  readonly node: GraphNode;
  readonly collapsed: boolean;
  /** The sockets that have a link. */
  readonly linked: Readonly<Record<Side, readonly string[]>>;
  /** The output that the viewport shows, if it is this node's. */
  readonly viewed?: string;
};

interface Port {
  readonly id: string;
  readonly label: string;
  readonly type: string;
}

function SocketDot({ node, side, port }: { node: string; side: Side; port: Port }): ReactNode {
  return (
    <Handle
      id={toFlowId(port.id)}
      type={side === 'input' ? 'target' : 'source'}
      position={side === 'input' ? Position.Left : Position.Right}
      className={`socket type-${port.type}`}
      onMouseDownCapture={side === 'input' ? (event) => liftLink(event, { node, socket: port.id }) : undefined}
    />
  );
}

function NodeBody({ data: { id, node, collapsed, linked, viewed } }: NodeProps<Node<NodeData>>): ReactNode {
  const declaration = declarationOf(node.type);
  const status = useEvaluation(({ statuses }) => statuses.get(id) ?? blankStatus);
  const parameters = declaration ? parametersOnNode(node, declaration, linked.input) : [];

  // Links to sockets that are not declared, as on a node of unknown type, are still drawn.
  const portsOf = (side: Side): Port[] => {
    const declared = socketsOf(declaration, side);
    const stray = linked[side].filter((name) => !declared.some((socket) => socket.id === name));
    return [...declared, ...stray.map((name) => ({ id: name, label: name, type: 'unknown' }))];
  };
  const [outputs, allInputs] = [portsOf('output'), portsOf('input')];
  const inputs = allInputs.filter(
    (port) => port.type === 'unknown' || !Object.hasOwn(declaration?.parameters ?? {}, port.id),
  );

  const updateNodeInternals = useUpdateNodeInternals();
  const shape = JSON.stringify([collapsed, parameters, linked, node.type]);
  useEffect(() => updateNodeInternals(toFlowId(id)), [id, shape, updateNodeInternals]);

  function socketRow(side: Side, port: Port): ReactNode {
    const description = port.type === 'unknown' ? '' : declaration?.[`${side}s`][port.id]?.description;
    return (
      <div
        key={`${side} ${port.id}`}
        className={`node-row ${side} ${side === 'output' && viewed === port.id && outputs.length > 1 ? 'viewed' : ''}`}
        data-tip={`${port.label}\n${description ?? ''}\nType: ${port.type}`}
      >
        <span className="socket-label">{port.label}</span>
        <SocketDot node={id} side={side} port={port} />
      </div>
    );
  }

  function parameterRow(name: string): ReactNode {
    const port = allInputs.find((socket) => socket.id === name);
    if (!declaration) return undefined;
    if (port && linked.input.includes(name)) return socketRow('input', port);
    return (
      <div key={name} className="node-row parameter" data-tip={tooltipOf(declaration.parameters[name])}>
        <div className="nodrag">
          <ParameterField {...{ id, node, declaration, name }} place="node" />
        </div>
        {port && <SocketDot node={id} side="input" port={port} />}
      </div>
    );
  }

  const flags = { collapsed, muted: node.muted, failed: status.error };
  const classes = Object.entries(flags).flatMap(([name, on]) => (on ? [name] : []));
  const collapsedInputs = allInputs.filter((port) => inputs.includes(port) || linked.input.includes(port.id));
  return (
    <div className={`node category-${declaration?.category.toLowerCase() ?? 'unknown'} ${classes.join(' ')}`}>
      <div className="node-facts">
        <span className="node-time">
          {status.progress !== undefined && `${Math.round(100 * status.progress)}%`}
          {status.progress === undefined && status.seconds !== undefined && formatDuration(status.seconds)}
        </span>
        {status.cost && <Cost {...status.cost} />}
      </div>
      <header data-tip={declaration && `${declaration.label}\n${declaration.description}`}>
        <button
          className="nodrag"
          tabIndex={-1}
          aria-label={collapsed ? 'Expand' : 'Collapse'}
          onClick={() => edit('Collapse', (document) => toggleCollapsed(document, [id]))}
        >
          <Icon name={collapsed ? 'right' : 'down'} />
        </button>
        <span className="node-title">{declaration?.label ?? node.type}</span>
        {outputs.some(({ type }) => isDrawn(type)) && (
          <button
            className="nodrag node-view"
            tabIndex={-1}
            aria-label="View"
            aria-pressed={viewed !== undefined}
            data-tip={'View\nShows this node’s result in the viewport.\nCtrl Shift Click'}
            onClick={() => edit('View Node', (document) => viewNode(document, id))}
          >
            <Icon name="eye" />
          </button>
        )}
        {status.progress !== undefined && <div className="node-progress" style={{ scale: `${status.progress} 1` }} />}
      </header>
      {collapsed ? (
        (['input', 'output'] as const).map((side) => (
          <div key={side} className={`node-ports ${side}`}>
            {(side === 'input' ? collapsedInputs : outputs).map((port) => (
              <div key={port.id}>
                <SocketDot node={id} side={side} port={port} />
              </div>
            ))}
          </div>
        ))
      ) : (
        <div className="node-body">
          {outputs.map((port) => socketRow('output', port))}
          {inputs.map((port) => socketRow('input', port))}
          {parameters.map(parameterRow)}
          {declaration?.category === 'Output' && (
            <div className="node-row parameter">
              <button className="button nodrag" onClick={() => attempt(() => exportFiles([id]))}>
                <Icon name="export" />
                Write File
              </button>
            </div>
          )}
        </div>
      )}
      <div className="node-remarks">
        {declaration ? <Problems {...status} /> : <Remark tone="warning" message={unknownTypeWarning(node.type)} />}
      </div>
    </div>
  );
}

/** A node is drawn again when what it shows changes, and not while it moves. */
export const NodeView = memo(NodeBody, (a, b) => JSON.stringify(a.data) === JSON.stringify(b.data));
