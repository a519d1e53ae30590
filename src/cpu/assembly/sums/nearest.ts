import { add, least, mul, splat } from '../shared/lanes';
import { Job } from './job';
import { countVisits, endOf, NEAREST, squaredDistance } from './packet';
import { childCountOf, firstChildOf, firstSourceOf, isLeaf, nextOf, radiusOf, sourceCountOf } from './tree';

/** Fills the packet's `NEAREST` with the distance to the nearest point source. */
export function findNearest(job: Job, packet: usize): void {
  for (let quad = packet; quad < endOf(packet); quad += 16) v128.store(quad, splat(Infinity), NEAREST);
  if (job.nodes == 0) {
    trySources(job, packet, job.sources, job.sourceCount);
    return;
  }
  // A good first guess lets the walk skip most of the tree.
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const leaf = likelyLeaf(job, quad);
    trySources(job, packet, firstSourceOf(job, leaf), sourceCountOf(leaf));
  }
  let visits: u32 = 0;
  let node = job.nodes;
  do {
    visits++;
    let nearer = mayBeNearer(packet, node);
    for (let quad = packet + 16; quad < endOf(packet); quad += 16) nearer = v128.or(nearer, mayBeNearer(quad, node));
    const open = v128.any_true(nearer);
    if (open && isLeaf(node)) trySources(job, packet, firstSourceOf(job, node), sourceCountOf(node));
    node = open && !isLeaf(node) ? firstChildOf(job, node) : nextOf(job, node);
  } while (node != job.nodes);
  countVisits(packet, visits);
}

// @inline
function mayBeNearer(quad: usize, node: usize): v128 {
  const reach = add(v128.load(quad, NEAREST), radiusOf(node));
  return f32x4.lt(squaredDistance(quad, node), mul(reach, reach));
}

/** Descends to the child whose centre is nearest to the quad's first query. */
function likelyLeaf(job: Job, quad: usize): usize {
  let node = job.nodes;
  while (!isLeaf(node)) {
    const first = firstChildOf(job, node);
    const end = first + childCountOf(node) * job.nodeBytes;
    let best = f32.POSITIVE_INFINITY;
    node = first;
    for (let child = first; child < end; child += job.nodeBytes) {
      const squared = f32x4.extract_lane(squaredDistance(quad, child), 0);
      if (squared >= best) continue;
      best = squared;
      node = child;
    }
  }
  return node;
}

function trySources(job: Job, packet: usize, first: usize, count: u32): void {
  const stride = job.sourceBytes;
  const end = first + count * stride;
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    let squared = splat(Infinity);
    for (let source = first; source < end; source += stride) squared = least(squared, squaredDistance(quad, source));
    v128.store(quad, least(v128.load(quad, NEAREST), f32x4.sqrt(squared)), NEAREST);
  }
}
