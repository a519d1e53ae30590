import type { ReactFlowInstance } from '@xyflow/react';
import type { Point } from '../editing/nodes.ts';

/** The node editor as commands see it. */
export const canvas: { flow?: ReactFlowInstance; element?: HTMLElement; pointer?: Point } = {};

/** React Flow puts ids into selectors unescaped, and those in a document may hold any character. */
export function toFlowId(id: string): string {
  return id.replaceAll(/[^\w/-]/g, (unit) => `%${unit.charCodeAt(0)};`);
}

export function fromFlowId(id: string): string {
  return id.replaceAll(/%(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

export function toGraphPoint(point: Point): Point {
  return canvas.flow?.screenToFlowPosition(point) ?? point;
}

/** In window coordinates: the pointer if it is over the node editor, else a point near its middle. */
export function cursor(pointer = canvas.pointer): Point {
  const { left, top, right, bottom } = canvas.element?.getBoundingClientRect() ?? new DOMRect();
  const { x, y } = pointer ?? { x: -1, y: -1 };
  return x > left && x < right && y > top && y < bottom
    ? { x, y }
    : { x: (left + right) / 2 - 100, y: (2 * top + bottom) / 3 };
}

export function nodeAt({ x, y }: Point): string | undefined {
  const id = document.elementFromPoint(x, y)?.closest<HTMLElement>('.react-flow__node')?.dataset.id;
  return id === undefined ? undefined : fromFlowId(id);
}

const FRAMING = { maxZoom: 1.1, padding: { x: '24px', top: '32px', bottom: '40px' } } as const;

export function frameNodes(ids?: readonly string[]): void {
  void canvas.flow?.fitView({ ...FRAMING, nodes: ids?.map((id) => ({ id: toFlowId(id) })) });
}

const REVEAL_MARGIN = 28;

/** Pans as little as shows these nodes, and zooms out if that will not do. It waits for new ones to get their size. */
export function revealNodes(ids: readonly string[], patience = 20): void {
  requestAnimationFrame(() => {
    const { flow, element } = canvas;
    if (!flow || !element || ids.length === 0) return;
    const flowIds = ids.map(toFlowId);
    if (flowIds.some((id) => !flow.getNode(id)?.measured?.height))
      return patience > 0 && revealNodes(ids, patience - 1);
    const box = flow.getNodesBounds(flowIds);
    const { x, y, zoom } = flow.getViewport();
    const [width, height] = [element.clientWidth - REVEAL_MARGIN, element.clientHeight - REVEAL_MARGIN];
    if (box.width * zoom > width - REVEAL_MARGIN || box.height * zoom > height - REVEAL_MARGIN) return frameNodes(ids);
    const shifted = (offset: number, start: number, size: number, end: number): number =>
      Math.max(Math.min(offset, end - (start + size) * zoom), REVEAL_MARGIN - start * zoom);
    void flow.setViewport({ x: shifted(x, box.x, box.width, width), y: shifted(y, box.y, box.height, height), zoom });
  });
}

/** Points along each link as it is drawn. */
export function linkCourses(): { id: string; points: Point[] }[] {
  const paths = [...(canvas.element?.querySelectorAll<SVGPathElement>('path[data-link]') ?? [])];
  return paths.map((path) => {
    const steps = Math.max(24, Math.min(Math.ceil(path.getTotalLength() / 20), 100));
    const step = path.getTotalLength() / steps;
    const points = Array.from({ length: steps + 1 }, (_, index) => path.getPointAtLength(index * step));
    return { id: fromFlowId(path.dataset.link ?? ''), points };
  });
}

/** In pixels of the window. */
const LINK_REACH = 20;

/** The id of the link under a point of the window. */
export function linkAt(point: Point): string | undefined {
  const { x, y } = toGraphPoint(point);
  const distances = linkCourses().map(({ id, points }) => ({
    id,
    distance: Math.min(...points.map((other) => Math.hypot(other.x - x, other.y - y))),
  }));
  const [nearest] = distances.toSorted((a, b) => a.distance - b.distance);
  return nearest && nearest.distance * (canvas.flow?.getZoom() ?? 1) < LINK_REACH ? nearest.id : undefined;
}

/** The ids of the links that pass behind a node, the one nearest to its middle first. */
export function linksBehind(node: string): string[] {
  const bounds = canvas.flow?.getNodesBounds([toFlowId(node)]);
  if (!bounds) return [];
  // 0 in the middle of the node, and 1 on its outline.
  const offset = ({ x, y }: Point): number =>
    Math.max(Math.abs((2 * (x - bounds.x)) / bounds.width - 1), Math.abs((2 * (y - bounds.y)) / bounds.height - 1));
  return linkCourses()
    .map(({ id, points }) => ({ id, nearest: Math.min(...points.map(offset)) }))
    .filter(({ nearest }) => nearest < 1)
    .toSorted((a, b) => a.nearest - b.nearest)
    .map(({ id }) => id);
}
