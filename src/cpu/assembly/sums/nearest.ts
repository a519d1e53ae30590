import { add, least, mul, splat } from '../shared/lanes';
import { Call } from './call';
import { countVisits, endOf, NEAREST, squaredDistance } from './packet';
import { childCountOf, firstChildOf, firstSourceOf, isLeaf, nextOf, radiusOf, sourceCountOf } from './tree';

/** Fills the packet's `NEAREST` with the distance to the nearest point source. */
export function findNearest(call: Call, packet: usize): void {
  for (let quad = packet; quad < endOf(packet); quad += 16) v128.store(quad, splat(Infinity), NEAREST);
  if (call.nodes == 0) {
    trySources(call, packet, call.sources, call.sourceCount);
    return;
  }
  // A good first guess lets the walk skip most of the tree.
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const leaf = likelyLeaf(call, quad);
    trySources(call, packet, firstSourceOf(call, leaf), sourceCountOf(leaf));
  }
  let visits: u32 = 0;
  let node = call.nodes;
  do {
    visits++;
    let nearer = mayBeNearer(packet, node);
    for (let quad = packet + 16; quad < endOf(packet); quad += 16) nearer = v128.or(nearer, mayBeNearer(quad, node));
    const open = v128.any_true(nearer);
    if (open && isLeaf(node)) trySources(call, packet, firstSourceOf(call, node), sourceCountOf(node));
    node = open && !isLeaf(node) ? firstChildOf(call, node) : nextOf(call, node);
  } while (node != call.nodes);
  countVisits(packet, visits);
}

// @inline
function mayBeNearer(quad: usize, node: usize): v128 {
  const reach = add(v128.load(quad, NEAREST), radiusOf(node));
  return f32x4.lt(squaredDistance(quad, node), mul(reach, reach));
}

/** Descends to the child whose centre is nearest to the quad's first query. */
function likelyLeaf(call: Call, quad: usize): usize {
  let node = call.nodes;
  while (!isLeaf(node)) {
    const first = firstChildOf(call, node);
    const end = first + childCountOf(node) * call.nodeBytes;
    let best = f32.POSITIVE_INFINITY;
    node = first;
    for (let child = first; child < end; child += call.nodeBytes) {
      const squared = f32x4.extract_lane(squaredDistance(quad, child), 0);
      if (squared >= best) continue;
      best = squared;
      node = child;
    }
  }
  return node;
}

function trySources(call: Call, packet: usize, first: usize, count: u32): void {
  const stride = call.sourceBytes;
  const end = first + count * stride;
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    let squared = splat(Infinity);
    for (let source = first; source < end; source += stride) squared = least(squared, squaredDistance(quad, source));
    v128.store(quad, least(v128.load(quad, NEAREST), f32x4.sqrt(squared)), NEAREST);
  }
}
