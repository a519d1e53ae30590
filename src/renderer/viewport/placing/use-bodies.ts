import { useLayoutEffect, useMemo } from 'react';
import { Box3, Vector3 } from 'three';
import type { Bounds } from '../../../core/vector.ts';
import { typeOf } from '../../../engine/preview/walk.ts';
import { centreOf } from '../../../geometry/bounds.ts';
import { activeNode, expandedOf, useDocument } from '../../state/document.ts';
import type { PlacedGhost } from '../cast.ts';
import type { ViewportProps } from '../props.ts';
import { useOptions, useOrders, usePreviews, type GhostOrder } from '../view-store.ts';
import { bodiesOf, documentOf, gripOf, nodeOf, type Grip } from './bodies.ts';
import { useDrag } from './drag.ts';

export interface Bodies {
  readonly grip?: Grip;
  /** The middle of what the grip holds, once that is known. */
  readonly pivot?: Vector3;
  readonly ghosts: readonly (PlacedGhost & { readonly node: string })[];
}

const NO_GHOSTS: Bodies['ghosts'] = [];

/** Orders the ghosts that the graph and the selection call for, and places those that have come. */
export function useBodies({ viewed, revision, scene }: ViewportProps, bounds: Bounds | undefined): Bodies {
  const graph = useDocument(expandedOf);
  const active = useDocument(activeNode);
  const wanted = useOptions(({ ghosts }) => ghosts);
  const frame = useOptions((options) => options.frame);
  const dragging = useDrag(({ drag }) => drag?.body === true);
  const drawn = usePreviews(({ ghosts }) => ghosts);

  const all = useMemo(
    () =>
      (viewed ? bodiesOf(graph, viewed, active) : []).map((body) => {
        const document = documentOf(graph, body);
        const key = JSON.stringify([body.root, document, revision, scene, frame]);
        const order: GhostOrder = { key, document, target: body.root };
        return { body, order, isField: typeOf(graph, body.root) === 'field' };
      }),
    [graph, viewed, active, revision, scene, frame],
  );
  // Only its ghost tells whether a field has a shape to take hold of.
  const shaped = all.filter(({ order, isField }) => !isField || drawn.get(order.key)?.bounds);
  const bodies = shaped.map(({ body }) => body);
  const grip = gripOf(graph, bodies, active);
  const entries = shaped.map(({ body, order }) => {
    const held = grip?.bodies.includes(body) === true;
    return { body, order, held, node: nodeOf(body, bodies), shown: (body.ghostly && wanted) || (held && dragging) };
  });

  // A lone body that is not chosen is not fetched: the scene's own middle does for its pivot.
  const ordered = entries.filter(({ shown, held }) => shown || (held && (grip?.chosen || entries.length > 1)));
  const orders = [...ordered, ...all.filter(({ isField }) => isField)].map(({ order }) => order);
  useLayoutEffect(() => useOrders.setState({ ghosts: orders }), [orders.map(({ key }) => key).join()]);

  const placed = entries.flatMap(({ body: { id, matrix }, order, held, node, shown }) => {
    const ghost = drawn.get(order.key);
    return ghost && shown ? { id, ghost, matrix, node, held: held && (dragging || grip?.chosen === true) } : [];
  });
  // The same list unless a ghost would look different, or each edit would draw the old picture again.
  const looks = JSON.stringify(placed.map(({ id, matrix, held, node }) => [id, matrix.elements, held, node]));
  const ghosts = useMemo(() => (placed.length > 0 ? placed : NO_GHOSTS), [looks, drawn]);

  const box = new Box3();
  for (const { body, order, held } of entries) {
    const own = held ? drawn.get(order.key)?.bounds : undefined;
    if (own) box.expandByPoint(new Vector3(...centreOf(own)).applyMatrix4(body.matrix));
  }
  const alone = entries.length === 1 && !grip?.chosen && bounds ? new Vector3(...centreOf(bounds)) : undefined;
  return { grip, ghosts, pivot: box.isEmpty() ? alone : box.getCenter(new Vector3()) };
}
