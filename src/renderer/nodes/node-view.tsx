import { useUpdateNodeInternals, type Node, type NodeProps } from '@xyflow/react';
import { memo, useEffect, type ReactNode } from 'react';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphNode } from '../../graph/document.ts';
import { GROUP_INPUT, GROUP_OUTPUT, REROUTE } from '../../graph/groups/group.ts';
import { own } from '../../graph/own.ts';
import { exportFiles } from '../documents/export.ts';
import { parametersOnNode, socketsOf, type Side } from '../editing/catalog.ts';
import { isGroupEnd } from '../editing/fragment.ts';
import { NEW_SOCKET } from '../editing/links.ts';
import { toggleCollapsed } from '../editing/nodes.ts';
import { formatDuration } from '../editing/numbers.ts';
import { isDrawn } from '../editing/viewed.ts';
import { problemsOf } from '../engine/node-status.ts';
import { useStatus } from '../engine/use-status.ts';
import { ParameterField, tooltipOf } from '../fields/parameter-field.tsx';
import { Icon } from '../shell/icon.tsx';
import { edit, expandedId, goInside, useDocument, viewNode } from '../state/document.ts';
import { attempt } from '../state/overlays.ts';
import { toFlowId } from './canvas.ts';
import { Cost, Remarks, Said, unknownTypeWarning } from './remarks.tsx';
import { describeOnHover, SocketDot, type Port } from './socket-dot.tsx';

export type NodeData = {
  readonly id: string;
  readonly node: GraphNode;
  readonly declaration?: NodeDeclaration;
  readonly title: string;
  readonly collapsed: boolean;
  /** The sockets that have a link. */
  readonly linked: Readonly<Record<Side, readonly string[]>>;
  /** The output that the viewport shows, if it is this node's. */
  readonly viewed?: string;
};

const EMPTY_PORT: Port = {
  id: NEW_SOCKET,
  label: 'New',
  type: 'any',
  description: 'Link this to add a socket to the group.',
};

function NodeBody({ data }: NodeProps<Node<NodeData>>): ReactNode {
  const { id, node, declaration, title, collapsed, linked, viewed } = data;
  const status = useStatus(id);
  const parameters = declaration ? parametersOnNode(node, declaration, linked.input) : [];

  // Links to sockets that are not declared, as on a node of unknown type, are still drawn.
  const portsOf = (side: Side): Port[] => {
    const declared = socketsOf(declaration, side)
      .filter((port) => port.type !== 'setting' || linked[side].includes(port.id))
      .map((port) => ({ ...port, description: own(declaration?.[`${side}s`], port.id)?.description }));
    const open = node.type === (side === 'input' ? GROUP_OUTPUT : GROUP_INPUT) ? [EMPTY_PORT] : [];
    const stray = linked[side].filter((name) => !declared.some((socket) => socket.id === name));
    return [...declared, ...stray.map((name) => ({ id: name, label: name, type: 'unknown' })), ...open];
  };
  const [outputs, allInputs] = [portsOf('output'), portsOf('input')];
  const inputs = allInputs.filter(
    (port) => port.type === 'unknown' || !Object.hasOwn(declaration?.parameters ?? {}, port.id),
  );

  const updateNodeInternals = useUpdateNodeInternals();
  const shape = JSON.stringify([collapsed, parameters, linked, outputs, allInputs]);
  useEffect(() => updateNodeInternals(toFlowId(id)), [id, shape, updateNodeInternals]);

  function socketRow(side: Side, port: Port): ReactNode {
    return (
      <div
        key={`${side} ${port.id}`}
        className={`node-row ${side} ${port === EMPTY_PORT ? 'empty' : ''} ${side === 'output' && viewed === port.id && outputs.length > 1 ? 'viewed' : ''}`}
        data-tip={port.label}
        {...describeOnHover(id, side, port)}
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

  if (node.type === REROUTE) {
    return (
      <div className={`node reroute type-${outputs[0].type}`}>
        <SocketDot node={id} side="input" port={inputs[0]} />
        <SocketDot node={id} side="output" port={outputs[0]} />
      </div>
    );
  }

  const isGroup = declaration?.category === 'Group' && !isGroupEnd(node);
  const enter = (): void => goInside([...useDocument.getState().inside, id]);
  const flags = { collapsed, muted: node.muted, failed: status.error };
  const classes = Object.entries(flags).flatMap(([name, on]) => (on ? [name] : []));
  const collapsedInputs = allInputs.filter((port) => inputs.includes(port) || linked.input.includes(port.id));
  return (
    <div className={`node category-${declaration?.category.toLowerCase() ?? 'unknown'} ${classes.join(' ')}`}>
      <div className="node-facts">
        <span className="node-time">
          {status.progress !== undefined && `${Math.round(100 * status.progress)}%`}
          {status.progress === undefined &&
            status.seconds !== undefined &&
            formatDuration(status.seconds) + (status.heldTo ? ` at ${status.heldTo}` : '')}
        </span>
        {status.cost && <Cost {...status.cost} />}
      </div>
      <div
        className="node-header"
        onDoubleClick={isGroup ? enter : undefined}
        data-tip={declaration && `${declaration.label}\n${declaration.description}`}
      >
        <button
          className="nodrag"
          tabIndex={-1}
          aria-label={collapsed ? 'Expand' : 'Collapse'}
          onClick={() => edit('Collapse', (document) => toggleCollapsed(document, [id]))}
        >
          <Icon name={collapsed ? 'right' : 'down'} />
        </button>
        <span className="node-title">
          {title}
          {declaration && !title.startsWith(declaration.label) && <small> {declaration.label}</small>}
        </span>
        {isGroup && (
          <button
            className="nodrag"
            tabIndex={-1}
            aria-label="Edit Group"
            data-tip={'Edit Group\n\nTab'}
            onClick={enter}
          >
            <Icon name="nodes" />
          </button>
        )}
        {outputs.some(({ type }) => isDrawn(type)) && (
          <button
            className="nodrag node-view"
            tabIndex={-1}
            aria-label="View"
            aria-pressed={viewed !== undefined}
            data-tip={'View\nShows this node’s result in the viewport.\nCtrl Shift Click'}
            onClick={() => viewNode(id)}
          >
            <Icon name="eye" />
          </button>
        )}
        {status.progress !== undefined && <div className="node-progress" style={{ scale: `${status.progress} 1` }} />}
      </div>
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
              <button className="button nodrag" onClick={() => attempt(() => exportFiles([expandedId(id)]))}>
                <Icon name="export" />
                Write File
              </button>
            </div>
          )}
        </div>
      )}
      <div className="node-remarks">
        {declaration ? (
          <Remarks remarks={problemsOf(status)} />
        ) : (
          <Said tone="warning" text={unknownTypeWarning(node.type)} />
        )}
      </div>
    </div>
  );
}

/** A node is drawn again when what it shows changes, and not while it moves. */
export const NodeView = memo(NodeBody, ({ data: a }, { data: b }) =>
  Object.entries(a).every(
    ([key, value]) => value === Reflect.get(b, key) || JSON.stringify(value) === JSON.stringify(Reflect.get(b, key)),
  ),
);
