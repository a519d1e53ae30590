import {
  Background,
  ReactFlow,
  SelectionMode,
  type Dimensions,
  type Edge,
  type EdgeChangeset,
  type Node,
  type NodeChangeset,
  type SelectionChange,
} from '@xyflow/react';
import { useMemo, useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { typeProblem } from '../../graph/links.ts';
import { inFlowOrder } from '../editing/arrange.ts';
import { declarationAt, socketAt, titleOf } from '../editing/catalog.ts';
import { linkId } from '../editing/links.ts';
import { layoutOf } from '../editing/nodes.ts';
import { viewedSocket } from '../editing/viewed.ts';
import { select, useDocument, viewNode } from '../state/document.ts';
import { showPopup } from '../state/overlays.ts';
import { reroute, showAddMenu } from './actions.ts';
import { canvas, fromFlowId, nodeAt, toFlowId, toGraphPoint } from './canvas.ts';
import { Frames } from './frame-view.tsx';
import { Knife } from './knife.tsx';
import { LinkView, LooseLink } from './link-view.tsx';
import { endLink, isValidConnection, startLink } from './linking.ts';
import { moveTo, putDown } from './moving.ts';
import { NodeView, type NodeData } from './node-view.tsx';
import { useFraming } from './use-framing.ts';

const nodeTypes = { node: NodeView };
const edgeTypes = { link: LinkView };
const MIDDLE_BUTTON = [1];

function withChanges(ids: readonly string[], changes: readonly SelectionChange[]): readonly string[] {
  if (changes.length === 0) return ids;
  const changed = changes.map(({ id }) => fromFlowId(id));
  return [...ids.filter((id) => !changed.includes(id)), ...changed.filter((_, index) => changes[index].selected)];
}

function onEdgesChange(changes: EdgeChangeset): void {
  useDocument.setState(({ selectedLinks }) => ({
    selectedLinks: withChanges(selectedLinks, changes.getByType('select')),
  }));
}

/** Ctrl Shift Click views a node, wherever on it the click falls. */
function viewOnClick(event: MouseEvent): void {
  if (!event.shiftKey || !(event.ctrlKey || event.metaKey)) return;
  const node = nodeAt({ x: event.clientX, y: event.clientY });
  if (node === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type !== 'pointerdown') return;
  viewNode(node);
  select([node]);
}

function showContextMenu(event: MouseEvent): void {
  if (event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  // With Ctrl or Shift, the right button is the knife's.
  if ((event.ctrlKey || event.shiftKey) && event.button === 2) return;
  const at = { x: event.clientX, y: event.clientY };
  const node = nodeAt(at);
  if (node !== undefined && !useDocument.getState().selected.includes(node)) select([node]);
  if (node === undefined) showAddMenu(at);
  else showPopup({ type: 'context', at });
}

/** The graph on a canvas. The document is the truth: React Flow only reports what the pointer does. */
export function NodeEditor(): ReactNode {
  const { graph: document, selected, selectedLinks, framing, inside } = useDocument();
  const [sizes, setSizes] = useState<ReadonlyMap<string, Dimensions | undefined>>(new Map());
  const drag = useRef<object>({});

  const nodes = useMemo((): Node[] => {
    const viewed = viewedSocket(document);
    // Tab follows the order of the page.
    return inFlowOrder(document).map((id) => {
      const node = document.nodes[id];
      const { x, y, collapsed = false } = layoutOf(document, id);
      const sockets = (end: 'from' | 'to'): string[] => [
        ...new Set(document.links.filter((link) => link[end].node === id).map((link) => link[end].socket)),
      ];
      const linked = { input: sockets('to'), output: sockets('from') };
      return {
        id: toFlowId(id),
        type: 'node',
        position: { x, y },
        measured: sizes.get(toFlowId(id)),
        selected: selected.includes(id),
        className: id === selected.at(-1) ? 'active' : undefined,
        ariaLabel: titleOf(document, id),
        data: {
          id,
          node,
          declaration: declarationAt(document, id),
          title: titleOf(document, id),
          collapsed,
          linked,
          viewed: viewed?.node === id ? viewed.socket : undefined,
        } satisfies NodeData,
      };
    });
  }, [document, selected, sizes]);

  const edges = useMemo(
    (): Edge[] =>
      document.links.map((link) => ({
        id: toFlowId(linkId(link)),
        type: 'link',
        source: toFlowId(link.from.node),
        sourceHandle: toFlowId(link.from.socket),
        target: toFlowId(link.to.node),
        targetHandle: toFlowId(link.to.socket),
        selected: selectedLinks.includes(linkId(link)),
        className: typeProblem(document, link)
          ? 'refused'
          : `type-${socketAt(document, link.from, 'output')?.type ?? 'unknown'}`,
      })),
    [document, selectedLinks],
  );

  const stopFraming = useFraming([framing, ...inside].join(), sizes);

  function onNodesChange(changes: NodeChangeset): void {
    const measured = changes.getByType('dimensions').map(({ id, dimensions }) => [id, dimensions] as const);
    if (measured.length > 0) setSizes((known) => new Map([...known, ...measured]));
    useDocument.setState((state) => ({ selected: withChanges(state.selected, changes.getByType('select')) }));
    const places = changes
      .getByType('position')
      .flatMap(({ id, position }) => (position ? [[fromFlowId(id), position]] : []));
    if (places.length > 0) moveTo(Object.fromEntries(places), drag.current);
  }

  return (
    <div
      className={`node-canvas ${inside.length > 0 ? 'in-group' : ''}`}
      ref={(element) => void (canvas.element = element ?? undefined)}
      onPointerDownCapture={viewOnClick}
      onClickCapture={viewOnClick}
      onContextMenu={showContextMenu}
    >
      <ReactFlow
        {...{ nodes, edges, nodeTypes, edgeTypes, onNodesChange, onEdgesChange, isValidConnection }}
        onInit={(flow) => (canvas.flow = flow)}
        onNodeDragStart={() => (drag.current = {})}
        onSelectionDragStart={() => (drag.current = {})}
        onNodeDragStop={(_, __, moved) => {
          putDown(
            moved.map(({ id }) => fromFlowId(id)),
            drag.current,
          );
          drag.current = {};
        }}
        onEdgeDoubleClick={({ clientX: x, clientY: y }, { id }) =>
          reroute([{ id: fromFlowId(id), at: toGraphPoint({ x, y }) }])
        }
        onConnectStart={startLink}
        onConnectEnd={endLink}
        connectionLineComponent={LooseLink}
        connectionRadius={16}
        connectOnClick={false}
        autoPanSpeed={8}
        onMoveStart={(event) => event && stopFraming()}
        minZoom={0.2}
        maxZoom={2}
        panOnDrag={MIDDLE_BUTTON}
        selectionOnDrag
        selectionMode={SelectionMode.Partial}
        selectionKeyCode={null}
        multiSelectionKeyCode="Shift"
        deleteKeyCode={null}
        zoomOnDoubleClick={false}
        edgesFocusable={false}
        forceColorMode="dark"
      >
        <Background gap={24} size={1.6} color="#34363c" />
        <Frames graph={document} sizes={sizes} />
      </ReactFlow>
      <Knife />
      {nodes.length === 0 && (
        <div className="empty-graph">
          <strong>Drop a mesh or a scan here</strong>
          <span>
            or press <kbd>Shift A</kbd> to add a node
          </span>
        </div>
      )}
    </div>
  );
}
