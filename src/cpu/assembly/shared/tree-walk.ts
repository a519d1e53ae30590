// For trees whose root is 1, and in which node n has children 2n and 2n + 1.

/** The next node of a depth-first walk that is not below this one, or 0 at the end. */
// @inline
export function nodeAfter(node: u32): u32 {
  const next = (node + 1) >> ctz(node + 1);
  return next == 1 ? 0 : next;
}
