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
import { declarationAt, socketAt } from '../editing/catalog.ts';
import { linkId } from '../editing/links.ts';
import { layoutOf } from '../editing/nodes.ts';
import { viewedSocket, viewNode } from '../editing/viewed.ts';
import { edit, select, useDocument } from '../state/document.ts';
import { showPopup } from '../state/overlays.ts';
import { canvas, fromFlowId, nodeAt, toFlowId } from './canvas.ts';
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
  edit('View Node', (document) => viewNode(document, node));
  select([node]);
}

function showContextMenu(event: MouseEvent): void {
  if (event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  // With Ctrl, the right button is the knife's.
  if (event.ctrlKey && event.button === 2) return;
  const at = { x: event.clientX, y: event.clientY };
  const node = nodeAt(at);
  if (node !== undefined && !useDocument.getState().selected.includes(node)) select([node]);
  showPopup({ type: node === undefined ? 'add' : 'context', at });
}

/** The graph on a canvas. The document is the truth: React Flow only reports what the pointer does. */
export function NodeEditor(): ReactNode {
  const { history, selected, selectedLinks, scene } = useDocument();
  const document = history.present;
  const [sizes, setSizes] = useState<ReadonlyMap<string, Dimensions | undefined>>(new Map());
  const drag = useRef<object>({});

  const nodes = useMemo((): Node[] => {
    const viewed = viewedSocket(document);
    return Object.entries(document.nodes).map(([id, node]) => {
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
        ariaLabel: declarationAt(document, id)?.label ?? node.type,
        data: {
          id,
          node,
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

  const stopFraming = useFraming(scene, sizes);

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
      className="node-canvas"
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
