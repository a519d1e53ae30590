// Four packets go through the tree as a group. Nodes far from the whole group are summed at 15 probes and interpolated;
// each packet walks the rest by itself.
import { Call } from './call';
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

export function barnesHut<K extends Kernel>(call: Call, packets: usize, count: u32): void {
  const probes = packets + 4 * PACKET_BYTES;
  const deferred = spareList(probes);
  // The interpolation is quadratic, so it belongs with the series of order 2. An exponential is too steep for it.
  if (call.order < 2 || count < 4 || kernelOf<K>().needsNearest()) {
    store<usize>(deferred, call.nodes);
    walkEach<K>(call, packets, count, deferred, deferred + 4);
    return;
  }
  placeProbes(packets, probes);
  const radius = probedRadius(probes);
  const distant = radius * (1 + DISTANT * call.beta * sqrt<f32>(call.beta));
  let probed = nodeList(probes);
  let end = deferred;
  let visits: u32 = 0;
  let node = call.nodes;
  do {
    visits++;
    const far = call.beta * diagonalOf(node) + radius;
    const needed = select<f32>(far, distant, far > distant);
    if (squaredDistanceFromProbes(probes, node) >= needed * needed) probed = queueNode<K>(call, probes, probed, node);
    else if (far > distant && !isLeaf(node)) {
      node = firstChildOf(call, node);
      continue;
    } else {
      store<usize>(end, node);
      end += 4;
      if (end == deferred + 4 * MOST_DEFERRED) {
        walkEach<K>(call, packets, count, deferred, end);
        end = deferred;
      }
    }
    node = nextOf(call, node);
  } while (node != call.nodes);
  walkEach<K>(call, packets, count, deferred, end);
  flushNodes<K>(call, probes, probed);
  countVisits(probes, visits);
  addInterpolated(packets, probes);
}

function walkEach<K extends Kernel>(call: Call, packets: usize, count: u32, roots: usize, end: usize): void {
  for (let index: u32 = 0; index < count; index++) walk<K>(call, packets + index * PACKET_BYTES, roots, end);
}

/** Adds the listed subtrees to a packet's sum. Its nearest query decides for all whether a node is far. */
function walk<K extends Kernel>(call: Call, packet: usize, roots: usize, end: usize): void {
  const parameter = v128.load(packet, PARAMETER);
  let sources = sourceList(packet);
  let nodes = nodeList(packet);
  let visits: u32 = 0;
  for (let root = roots; root < end; root += 4) {
    let node = load<usize>(root);
    const stop = nextOf(call, node);
    do {
      visits++;
      const far = call.beta * diagonalOf(node);
      if (leastClearance<K>(packet, node, parameter) >= far * far) {
        nodes = queueNode<K>(call, packet, nodes, node);
        node = nextOf(call, node);
      } else if (isLeaf(node)) {
        sources = queueSources<K>(call, packet, sources, firstSourceOf(call, node), sourceCountOf(node));
        node = nextOf(call, node);
      } else node = firstChildOf(call, node);
    } while (node != stop);
  }
  flushSources<K>(packet, sources);
  flushNodes<K>(call, packet, nodes);
  countVisits(packet, visits);
}
