// All kernel evaluations happen here, in straight runs over lists of addresses. A method only decides what is listed.
import { add, splat, sub } from '../shared/lanes';
import { Call } from './call';
import { Kernel, kernelOf } from './kernel';
import { countEvaluations, endOf, LIST_BYTES, LISTS, LOST, NEAREST, PARAMETER, RUN, SUM, X, Y, Z } from './packet';

/** A list is summed when it holds this many bytes, which leaves room for 64 more entries. Short runs keep rounding small. */
const FULL: usize = 512;

/** In the place of an order: the list holds sources. */
const SOURCES: u32 = 3;

// @inline
function term<K extends Kernel>(
  record: usize,
  order: u32,
  x: v128,
  y: v128,
  z: v128,
  parameter: v128,
  nearest: v128,
): v128 {
  if (order == SOURCES) return kernelOf<K>().source(record, x, y, z, parameter, nearest);
  return kernelOf<K>().series(record, order, x, y, z, parameter, nearest);
}

/** Two quads at a time: most lists are short, and the end of each loop is a mispredicted branch. */
// @inline
function run<K extends Kernel>(packet: usize, list: usize, end: usize, order: u32): void {
  const parameter = v128.load(packet, PARAMETER);
  for (let quad = packet; quad < endOf(packet); quad += 32) {
    const x = v128.load(quad, X);
    const y = v128.load(quad, Y);
    const z = v128.load(quad, Z);
    const nearest = v128.load(quad, NEAREST);
    const nextX = v128.load(quad, X + 16);
    const nextY = v128.load(quad, Y + 16);
    const nextZ = v128.load(quad, Z + 16);
    const nextNearest = v128.load(quad, NEAREST + 16);
    let sum = splat(0);
    let nextSum = sum;
    for (let entry = list; entry < end; entry += 4) {
      const record = load<usize>(entry);
      sum = add(sum, term<K>(record, order, x, y, z, parameter, nearest));
      nextSum = add(nextSum, term<K>(record, order, nextX, nextY, nextZ, parameter, nextNearest));
    }
    v128.store(quad, sum, RUN);
    v128.store(quad, nextSum, RUN + 16);
  }
  countEvaluations(packet, u32(end - list) >> 2);
}

/** Leaves the sum of the listed sources in `RUN`. */
export function runSources<K extends Kernel>(packet: usize, list: usize, end: usize): void {
  run<K>(packet, list, end, SOURCES);
}

/** Leaves the sum of the listed nodes' far fields in `RUN`. */
export function runNodes<K extends Kernel>(call: Call, packet: usize, list: usize, end: usize): void {
  // A constant order gives each its own loop.
  if (call.order == 0) run<K>(packet, list, end, 0);
  else if (call.order == 1) run<K>(packet, list, end, 1);
  else run<K>(packet, list, end, 2);
}

/** Adds a field to `SUM`, with Kahan's compensation. */
export function addToSum(packet: usize, field: usize): void {
  for (let quad = packet; quad < endOf(packet); quad += 16) {
    const before = v128.load(quad, SUM);
    const term = add(v128.load(quad + field), v128.load(quad, LOST));
    const after = add(before, term);
    v128.store(quad, after, SUM);
    v128.store(quad, sub(term, sub(after, before)), LOST);
  }
}

// @inline
export function sourceList(packet: usize): usize {
  return packet + LISTS;
}
// @inline
export function nodeList(packet: usize): usize {
  return packet + LISTS + LIST_BYTES;
}
/** For a run that is wanted at once, while the other two lists wait. */
// @inline
export function spareList(packet: usize): usize {
  return packet + LISTS + 2 * LIST_BYTES;
}

/** Lists up to 64 consecutive records, and returns the list's new end. It writes four at a time, and so past that end. */
// @inline
export function append(end: usize, first: usize, stride: usize, count: u32): usize {
  const stop = end + 4 * count;
  const step = i32x4.splat(i32(stride));
  let addresses = i32x4.add(i32x4.splat(i32(first)), i32x4.mul(step, i32x4(0, 1, 2, 3)));
  do {
    v128.store(end, addresses);
    addresses = i32x4.add(addresses, i32x4.shl(step, 2));
    end += 16;
  } while (end < stop);
  return stop;
}

/** Adds the source list to the sum, and returns its new end. */
export function flushSources<K extends Kernel>(packet: usize, end: usize): usize {
  runSources<K>(packet, sourceList(packet), end);
  addToSum(packet, RUN);
  return sourceList(packet);
}

export function flushNodes<K extends Kernel>(call: Call, packet: usize, end: usize): usize {
  runNodes<K>(call, packet, nodeList(packet), end);
  addToSum(packet, RUN);
  return nodeList(packet);
}

/** Puts up to 64 consecutive sources on their way into the sum, and returns the source list's new end. */
// @inline
export function queueSources<K extends Kernel>(call: Call, packet: usize, end: usize, first: usize, count: u32): usize {
  end = append(end, first, call.sourceBytes, count);
  return end - sourceList(packet) < FULL ? end : flushSources<K>(packet, end);
}

// @inline
export function queueNodes<K extends Kernel>(call: Call, packet: usize, end: usize, first: usize, count: u32): usize {
  end = append(end, first, call.nodeBytes, count);
  return end - nodeList(packet) < FULL ? end : flushNodes<K>(call, packet, end);
}

// @inline
export function queueNode<K extends Kernel>(call: Call, packet: usize, end: usize, node: usize): usize {
  store<usize>(end, node);
  return end + 4 - nodeList(packet) < FULL ? end + 4 : flushNodes<K>(call, packet, end + 4);
}
