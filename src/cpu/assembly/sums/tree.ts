// Reads the layout of src/summation/tree/layout.ts. Nodes and sources are named by their addresses.
import { Call } from './call';

/** The word at which a node's series begins. */
export const MOMENTS: usize = 10;

/** A float of a record, in every lane. */
// @inline
export function word(record: usize, index: usize): v128 {
  // Only a literal offset becomes part of the instruction. `index` is constant, so one of these lines is left.
  const four = record + 4 * (index & ~3);
  if ((index & 3) == 0) return v128.load32_splat(four);
  if ((index & 3) == 1) return v128.load32_splat(four, 4);
  if ((index & 3) == 2) return v128.load32_splat(four, 8);
  return v128.load32_splat(four, 12);
}

// @inline
export function diagonalOf(node: usize): f32 {
  return load<f32>(node, 12);
}
// @inline
export function radiusOf(node: usize): v128 {
  return word(node, 4);
}
/** Where a walk goes on without this node's children. It is the root when the walk is over. */
// @inline
export function nextOf(call: Call, node: usize): usize {
  return call.nodes + load<u32>(node, 20) * call.nodeBytes;
}
// @inline
export function firstChildOf(call: Call, node: usize): usize {
  return call.nodes + load<u32>(node, 24) * call.nodeBytes;
}
// @inline
export function childCountOf(node: usize): u32 {
  return load<u32>(node, 28);
}
// @inline
export function isLeaf(node: usize): bool {
  return childCountOf(node) == 0;
}
// @inline
export function firstIndexOf(node: usize): u32 {
  return load<u32>(node, 32);
}
// @inline
export function firstSourceOf(call: Call, node: usize): usize {
  return call.sources + firstIndexOf(node) * call.sourceBytes;
}
// @inline
export function sourceCountOf(node: usize): u32 {
  return load<u32>(node, 36);
}

/** The child under which the source of this index lies. */
// @inline
export function childWith(call: Call, node: usize, index: u32): usize {
  let child = firstChildOf(call, node);
  for (let count = childCountOf(node); count > 1; count -= count >> 1) {
    const middle = child + (count >> 1) * call.nodeBytes;
    child = select<usize>(middle, child, firstIndexOf(middle) <= index);
  }
  return child;
}
