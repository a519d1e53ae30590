// The estimator of Madan et al., "Stochastic Barnes-Hut Approximation for Fast Summation on the GPU".
// The lanes of a packet share each path, and the least far-field ratio among them sets its chances.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { HALF, Call, PRINTED, RATIO } from './call';
import { Kernel, leastClearance } from './kernel';
import { CHILDREN, clear, countVisits, endOf, PARAMETER, PATH, PATHS, RUN, SQUARES, VARIANCE } from './packet';
import {
  addToSum,
  append,
  flushNodes,
  flushSources,
  nodeList,
  queueNode,
  queueNodes,
  queueSources,
  runNodes,
  runSources,
  sourceList,
  spareList,
} from './runs';
import {
  childCountOf,
  childWith,
  diagonalOf,
  firstChildOf,
  firstIndexOf,
  firstSourceOf,
  isLeaf,
  nextOf,
  sourceCountOf,
} from './tree';

/** Choosing a path is a long chain of dependent steps, which a wide packet pays for less often. */
export const PATH_LANES: u32 = 32;

/** As src/summation/hash.ts. */
// @inline
function hash(key: u32, counter: u32): u32 {
  let bits = key + (counter + 1) * 0x9e3779b9;
  bits = (bits ^ (bits >> 16)) * 0x7feb352d;
  bits = (bits ^ (bits >> 15)) * 0x846ca68b;
  return bits ^ (bits >> 16);
}

function farFieldRatio<K extends Kernel>(packet: usize, node: usize): f32 {
  const parameter = v128.load(packet, PARAMETER);
  const low = leastClearance<K>(packet, node, parameter);
  const high = leastClearance<K>(packet + 64, node, parameter);
  return sqrt<f32>(select<f32>(low, high, low < high)) / diagonalOf(node);
}

export function stochastic<K extends Kernel>(call: Call, packet: usize, packetIndex: u32): void {
  const packetKey = hash(hash(0, call.seed), packetIndex);
  const firstSwapAlways = call.roulette != PRINTED;
  let sources = sourceList(packet);
  let nodes = nodeList(packet);
  let visits: u32 = 0;
  // The root's first child is the root itself when that is a leaf.
  let node = firstChildOf(call, call.nodes);
  do {
    visits++;
    const ratio = farFieldRatio<K>(packet, node);
    if (ratio < call.frontier && !isLeaf(node)) {
      node = firstChildOf(call, node);
      continue;
    }
    if (ratio < Infinity) {
      // A swap that every path makes is the same for all, so it is made once, in a long run with the others.
      if (!firstSwapAlways) nodes = queueNode<K>(call, packet, nodes, node);
      else if (!isLeaf(node)) nodes = queueNodes<K>(call, packet, nodes, firstChildOf(call, node), childCountOf(node));
      else sources = queueSources<K>(call, packet, sources, firstSourceOf(call, node), sourceCountOf(node));
      const key = hash(packetKey, u32((node - call.nodes) / call.nodeBytes));
      if (!firstSwapAlways || !isLeaf(node)) visits += sampleSubdomain<K>(call, packet, node, ratio, key);
    }
    node = nextOf(call, node);
  } while (node != call.nodes);
  flushSources<K>(packet, sources);
  flushNodes<K>(call, packet, nodes);
  countVisits(packet, visits);
}

/** Adds the mean of the paths' corrections to the sum, and its variance to the packet's. Returns the nodes visited. */
function sampleSubdomain<K extends Kernel>(call: Call, packet: usize, subdomain: usize, ratio: f32, key: u32): u32 {
  let visits: u32 = 0;
  let corrected = false;
  for (let path: u32 = 0; path < call.paths; path++) {
    const pathKey = hash(key, path);
    const source = firstIndexOf(subdomain) + (hash(pathKey, 0) % sourceCountOf(subdomain));
    const roulette = f32(hash(pathKey, 1) >> 8) / 16777216;
    const swaps =
      call.roulette == PRINTED
        ? followPrintedPath<K>(call, packet, subdomain, ratio, source, roulette)
        : followPath<K>(call, packet, subdomain, ratio, source, roulette);
    visits += swaps + 1;
    if (swaps == 0) continue;
    if (!corrected) {
      clear(packet, PATHS);
      clear(packet, SQUARES);
      corrected = true;
    }
    finishPath(packet);
  }
  if (corrected) finishSubdomain(packet, f32(call.paths));
  return visits;
}

/** Goes on below the subdomain's first swap. Returns the number of swaps made. */
function followPath<K extends Kernel>(
  call: Call,
  packet: usize,
  subdomain: usize,
  ratio: f32,
  source: u32,
  roulette: f32,
): u32 {
  let largestRatio: f32 = ratio > 1 ? ratio : 1;
  let survival: f32 = 1;
  let swaps: u32 = 0;
  for (let node = subdomain; !isLeaf(node); swaps++) {
    node = childWith(call, node, source);
    if (call.roulette == HALF) survival *= 0.5;
    else if (call.roulette == RATIO) {
      ratio = farFieldRatio<K>(packet, node);
      if (ratio > largestRatio) {
        survival *= largestRatio / ratio;
        largestRatio = ratio;
      }
    }
    if (roulette >= survival) break;
    swap<K>(call, packet, node, f32(sourceCountOf(subdomain)) / (f32(sourceCountOf(node)) * survival));
  }
  return swaps;
}

/** Algorithm 2 as printed: roulette comes before every swap, by the ratios of a node and of the next on the path. */
function followPrintedPath<K extends Kernel>(
  call: Call,
  packet: usize,
  subdomain: usize,
  ratio: f32,
  source: u32,
  roulette: f32,
): u32 {
  let survival: f32 = 1;
  let swaps: u32 = 0;
  for (let node = subdomain; node != 0; swaps++) {
    const child: usize = isLeaf(node) ? 0 : childWith(call, node, source);
    // A leaf's sources count as cells of a quarter of its size.
    const childRatio: f32 = child == 0 ? ratio * 4 : farFieldRatio<K>(packet, child);
    const clamped: f32 = ratio > 1 ? ratio : 1;
    if (childRatio > clamped) survival *= clamped / childRatio;
    if (roulette >= survival) break;
    swap<K>(call, packet, node, f32(sourceCountOf(subdomain)) / (f32(sourceCountOf(node)) * survival));
    node = child;
    ratio = childRatio;
  }
  return swaps;
}

/** A contribution swap: adds weight × (the node's children − the node) to the path's correction. */
function swap<K extends Kernel>(call: Call, packet: usize, node: usize, weight: f32): void {
  const list = spareList(packet);
  if (isLeaf(node))
    runSources<K>(packet, list, append(list, firstSourceOf(call, node), call.sourceBytes, sourceCountOf(node)));
  else runNodes<K>(call, packet, list, append(list, firstChildOf(call, node), call.nodeBytes, childCountOf(node)));
  const scale = splat(weight);
  store<usize>(list, node);
  for (let quad = packet; quad < endOf(packet); quad += 16) v128.store(quad, v128.load(quad, RUN), CHILDREN);
  runNodes<K>(call, packet, list, list + 4);
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const change = sub(v128.load(quad, CHILDREN), v128.load(quad, RUN));
    v128.store(quad, add(v128.load(quad, PATH), mul(scale, change)), PATH);
  }
}

/** Leaves `PATH` at zero, as the next path needs it. */
function finishPath(packet: usize): void {
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const correction = v128.load(quad, PATH);
    v128.store(quad, add(v128.load(quad, PATHS), correction), PATHS);
    v128.store(quad, add(v128.load(quad, SQUARES), mul(correction, correction)), SQUARES);
    v128.store(quad, splat(0), PATH);
  }
}

function finishSubdomain(packet: usize, paths: f32): void {
  const share = splat(1 / paths);
  const overDegrees = splat(paths > 1 ? 1 / (paths * (paths - 1)) : 0);
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const total = v128.load(quad, PATHS);
    const mean = mul(total, share);
    // The cap also takes the place of an overflow.
    const spread = most(splat(0), least(splat(1e30), sub(v128.load(quad, SQUARES), mul(total, mean))));
    v128.store(quad, add(v128.load(quad, VARIANCE), mul(spread, overDegrees)), VARIANCE);
    v128.store(quad, mean, PATHS);
  }
  addToSum(packet, PATHS);
}
