import { perAxis, type Bounds, type Vec3 } from '../../../core/vector.ts';
import { feedersOf, hasTrait, valueOf } from '../../../engine/preview/walk.ts';
import { longestSide } from '../../../geometry/bounds.ts';
import type { GraphDocument, SocketAddress } from '../../../graph/document.ts';
import { linkInto, own } from '../../../graph/links.ts';
import { setValues } from '../../state/document.ts';
import { boxOf } from '../../../solid/grid.ts';
import { useEvaluation } from '../../state/evaluation.ts';
import { rounded } from './placement.ts';

/** A node whose grid may be given a box, and the box if it has one. */
export interface GridBox {
  readonly node: string;
  readonly box?: Bounds;
}

/** Of the nodes that lay a grid for the viewed output, in its own world: the active one, or else the nearest. */
export function gridBoxOf(document: GraphDocument, viewed: SocketAddress, active?: string): GridBox | undefined {
  const found: GridBox[] = [];
  const queue = new Map([[viewed.node, viewed]]);
  for (const [id, address] of queue) {
    const node = own(document.nodes, id);
    if (!node || hasTrait(node, 'places')) continue;
    const [min, max] = ['boxMin', 'boxMax'].map((name) => valueOf(node, name));
    const isLinked = ['boxMin', 'boxMax', 'like'].some((socket) => linkInto(document, { node: id, socket }));
    if (Array.isArray(min) && Array.isArray(max) && !node.muted && !isLinked) {
      const box = { min: perAxis((axis) => min[axis]), max: perAxis((axis) => max[axis]) };
      found.push({ node: id, box: valueOf(node, 'grid') === 'box' ? box : undefined });
    }
    for (const feeder of feedersOf(document, address)) if (!queue.has(feeder.node)) queue.set(feeder.node, feeder);
  }
  return found.find(({ node }) => node === active) ?? found.find(({ box }) => box) ?? found.at(0);
}

/** Gives the grid a box about where it lies now, in round numbers, or fits it to the geometry again. */
export function toggleGridBox({ node, box }: GridBox, scene: Bounds | undefined): void {
  if (box) return setValues('Fit Grid', node, { grid: undefined, boxMin: undefined, boxMax: undefined });
  const grid = useEvaluation.getState().statuses.get(node)?.cost?.grid;
  const bounds = grid ? boxOf(grid) : scene;
  const grain = (bounds ? longestSide(bounds) : 0) / 500;
  const round = (corner: Vec3 | undefined): Vec3 | undefined =>
    corner && grain > 0 ? perAxis((axis) => rounded(corner[axis], grain)) : undefined;
  setValues('Give Grid a Box', node, { grid: 'box', boxMin: round(bounds?.min), boxMax: round(bounds?.max) });
}
