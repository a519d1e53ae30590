// Four packets go through the tree as a group. Nodes far from the whole group are summed at 15 probes and interpolated;
// each packet walks the rest by itself.
import { Job } from './job';
import { Kernel, kernelOf, leastClearance } from './kernel';
import { countVisits, PACKET_BYTES, PARAMETER } from './packet';
import { addInterpolated, placeProbes, probedRadius, squaredDistanceFromProbes } from './probes';
import { flushNodes, flushSources, nodeList, queueNode, queueSources, sourceList, spareList } from './runs';
import { diagonalOf, firstChildOf, firstSourceOf, isLeaf, nextOf, sourceCountOf } from './tree';

export const LANES: u32 = 16;
export const GROUP: u32 = 64;

/** Measured: at 1 + 2.5 β^1.5 radii from a group, interpolation errs about as much as the series does. */
const DISTANT: f32 = 2.5;
const MOST_DEFERRED: usize = 200;

export function barnesHut<K extends Kernel>(job: Job, packets: usize, count: u32): void {
  const probes = packets + 4 * PACKET_BYTES;
  const deferred = spareList(probes);
  // The interpolation is quadratic, so it belongs with the series of order 2. An exponential is too steep for it.
  if (job.order < 2 || count < 4 || kernelOf<K>().needsNearest()) {
    store<usize>(deferred, job.nodes);
    walkEach<K>(job, packets, count, deferred, deferred + 4);
    return;
  }
  placeProbes(packets, probes);
  const radius = probedRadius(probes);
  const distant = radius * (1 + DISTANT * job.beta * sqrt<f32>(job.beta));
  let probed = nodeList(probes);
  let end = deferred;
  let visits: u32 = 0;
  let node = job.nodes;
  do {
    visits++;
    const far = job.beta * diagonalOf(node) + radius;
    const needed = select<f32>(far, distant, far > distant);
    if (squaredDistanceFromProbes(probes, node) >= needed * needed) probed = queueNode<K>(job, probes, probed, node);
    else if (far > distant && !isLeaf(node)) {
      node = firstChildOf(job, node);
      continue;
    } else {
      store<usize>(end, node);
      end += 4;
      if (end == deferred + 4 * MOST_DEFERRED) {
        walkEach<K>(job, packets, count, deferred, end);
        end = deferred;
      }
    }
    node = nextOf(job, node);
  } while (node != job.nodes);
  walkEach<K>(job, packets, count, deferred, end);
  flushNodes<K>(job, probes, probed);
  countVisits(probes, visits);
  addInterpolated(packets, probes);
}

function walkEach<K extends Kernel>(job: Job, packets: usize, count: u32, roots: usize, end: usize): void {
  for (let index: u32 = 0; index < count; index++) walk<K>(job, packets + index * PACKET_BYTES, roots, end);
}

/** Adds the listed subtrees to a packet's sum. Its nearest query decides for all whether a node is far. */
function walk<K extends Kernel>(job: Job, packet: usize, roots: usize, end: usize): void {
  const parameter = v128.load(packet, PARAMETER);
  let sources = sourceList(packet);
  let nodes = nodeList(packet);
  let visits: u32 = 0;
  for (let root = roots; root < end; root += 4) {
    let node = load<usize>(root);
    const stop = nextOf(job, node);
    do {
      visits++;
      const far = job.beta * diagonalOf(node);
      if (leastClearance<K>(packet, node, parameter) >= far * far) {
        nodes = queueNode<K>(job, packet, nodes, node);
        node = nextOf(job, node);
      } else if (isLeaf(node)) {
        sources = queueSources<K>(job, packet, sources, firstSourceOf(job, node), sourceCountOf(node));
        node = nextOf(job, node);
      } else node = firstChildOf(job, node);
    } while (node != stop);
  }
  flushSources<K>(packet, sources);
  flushNodes<K>(job, packet, nodes);
  countVisits(packet, visits);
}
