// The literals of a Zstandard block, under a Huffman code (RFC 8878, sections 3.1.1.3.1 and 4.2).
import { addToWord, closeBackwardBits, openBits, putBits, setWord, wordAt } from './bits';
import { buildTable, clearCounts, countSymbol, firstState, FSE_BYTES, putSymbol } from './fse';

const LONGEST_CODE = 11;
/** Fewer literals than this do not pay for their code. */
const FEWEST = 256;
const WEIGHTS_LOG = 6;

/** In `scratch`, after an FSE table: for each byte its count, its code's length and its code; then the tree's leaves and nodes. */
const COUNTS = FSE_BYTES;
const LENGTHS = COUNTS + 1024;
const CODES = LENGTHS + 1024;
const LEAVES = CODES + 1024;
const SIZES = LEAVES + 1024;
const PARENTS = SIZES + 2048;
export const LITERALS_SCRATCH = PARENTS + 2048;

/** Lists the bytes that occur, rarest first, each below its count. Returns how many. */
function sortLeaves(scratch: usize): i32 {
  const leaves = scratch + LEAVES;
  let count = 0;
  for (let byte = 0; byte < 256; byte++)
    if (wordAt(scratch + COUNTS, byte)) setWord(leaves, count++, (wordAt(scratch + COUNTS, byte) << 8) | byte);
  // Shell's sort, by Knuth's gaps.
  for (let gap = 40; gap > 0; gap /= 3) {
    for (let n = gap; n < count; n++) {
      const leaf = wordAt(leaves, n);
      let place = n;
      for (; place >= gap && wordAt(leaves, place - gap) > leaf; place -= gap)
        setWord(leaves, place, wordAt(leaves, place - gap));
      setWord(leaves, place, leaf);
    }
  }
  return count;
}

/** Huffman's lengths, as if no byte were rarer than `least`. Returns the longest. */
function findLengths(scratch: usize, count: i32, least: i32): i32 {
  const sizes = scratch + SIZES;
  const parents = scratch + PARENTS;
  const root = 2 * count - 2;
  for (let leaf = 0; leaf < count; leaf++) setWord(sizes, leaf, max(wordAt(scratch + LEAVES, leaf) >> 8, least));
  // Nodes are made in the order of their sizes, so the smallest is the next leaf or the next node.
  for (let made = count, leaf = 0, node = count; made <= root; made++) {
    setWord(sizes, made, 0);
    for (let n = 0; n < 2; n++) {
      const child = leaf < count && (node === made || wordAt(sizes, leaf) <= wordAt(sizes, node)) ? leaf++ : node++;
      addToWord(sizes, made, wordAt(sizes, child));
      setWord(parents, child, made);
    }
  }
  // From here on they are depths.
  setWord(sizes, root, 0);
  for (let node = root - 1; node >= 0; node--) setWord(sizes, node, wordAt(sizes, wordAt(parents, node)) + 1);
  for (let leaf = 0; leaf < count; leaf++)
    setWord(scratch + LENGTHS, wordAt(scratch + LEAVES, leaf) & 255, wordAt(sizes, leaf));
  return wordAt(sizes, 0);
}

/** The longest codes come first, and those of one length in the order of their bytes. */
function assignCodes(scratch: usize, longest: i32): void {
  const nexts = scratch + SIZES;
  memory.fill(nexts, 0, 4 * (longest + 1));
  for (let byte = 0; byte < 256; byte++) addToWord(nexts, wordAt(scratch + LENGTHS, byte), 1);
  for (let length = longest, code = 0; length > 0; length--) {
    const count = wordAt(nexts, length);
    setWord(nexts, length, code);
    code = (code + count) >> 1;
  }
  for (let byte = 0; byte < 256; byte++) {
    const length = wordAt(scratch + LENGTHS, byte);
    setWord(scratch + CODES, byte, wordAt(nexts, length));
    addToWord(nexts, length, 1);
  }
}

// @inline
function weightOf(scratch: usize, byte: i32, longest: i32): i32 {
  const length = wordAt(scratch + LENGTHS, byte);
  return length ? longest + 1 - length : 0;
}

/** Writes the weights of the bytes before the last that occurs, by two states in turn. Returns the end, or 0 if they do not fit. */
function putWeights(scratch: usize, longest: i32, at: usize): usize {
  let count = 255;
  while (!wordAt(scratch + LENGTHS, count)) count--;
  if (count < 2) return 0;
  clearCounts(scratch);
  for (let byte = 0; byte < count; byte++) countSymbol(scratch, weightOf(scratch, byte, longest));
  openBits(buildTable(scratch, count, WEIGHTS_LOG, at + 1));
  let later = firstState(scratch, weightOf(scratch, count - 1, longest));
  let earlier = firstState(scratch, weightOf(scratch, count - 2, longest));
  for (let byte = count - 3; byte >= 0; byte--) {
    const state = putSymbol(scratch, later, weightOf(scratch, byte, longest));
    later = earlier;
    earlier = state;
  }
  putBits(later, WEIGHTS_LOG);
  putBits(earlier, WEIGHTS_LOG);
  const end = closeBackwardBits();
  store<u8>(at, <u8>(end - at - 1));
  return end - at > 128 ? 0 : end;
}

function putStream(scratch: usize, start: usize, end: usize, at: usize): usize {
  openBits(at);
  while (end > start) {
    let codes: u64 = 0;
    let bits = 0;
    // Five codes fit one write.
    for (const stop = end - min<usize>(end - start, 5); end > stop;) {
      const byte = <i32>load<u8>(--end);
      codes |= (<u64>wordAt(scratch + CODES, byte)) << bits;
      bits += wordAt(scratch + LENGTHS, byte);
    }
    putBits(codes, bits);
  }
  return closeBackwardBits();
}

/** Returns the section's end, or 0 if these literals can have no code. */
function putCoded(literals: usize, count: i32, at: usize, scratch: usize): usize {
  memory.fill(scratch + COUNTS, 0, CODES - COUNTS);
  for (let n = 0; n < count; n++) addToWord(scratch + COUNTS, load<u8>(literals + n), 1);
  const leaves = sortLeaves(scratch);
  if (leaves < 2) return 0;
  let longest = LONGEST_CODE + 1;
  for (let least = (count >> LONGEST_CODE) + 1; longest > LONGEST_CODE; least *= 2)
    longest = findLengths(scratch, leaves, least);
  assignCodes(scratch, longest);
  const jumps = putWeights(scratch, longest, at + 5);
  if (!jumps) return 0;
  let end = jumps + 6;
  const quarter = (count + 3) >> 2;
  for (let stream = 0; stream < 4; stream++) {
    const start = end;
    end = putStream(scratch, literals + stream * quarter, literals + min((stream + 1) * quarter, count), start);
    if (stream < 3) store<u16>(jumps + 2 * stream, <u16>(end - start));
  }
  // Its kind is 2, and its format 3: four streams, and both sizes in 18 bits.
  const size = <i32>(end - at) - 5;
  store<i32>(at, 2 | (3 << 2) | (count << 4) | (size << 22));
  store<u8>(at, size >> 10, 4);
  return end;
}

/** Writes the section at `at`, which needs room for half as much again as the literals, and returns where it ends. */
export function putLiterals(literals: usize, count: i32, at: usize, scratch: usize): usize {
  const end: usize = count < FEWEST ? 0 : putCoded(literals, count, at, scratch);
  if (end && end < at + count) return end;
  // As they are, with their number in 20 bits.
  store<i32>(at, (3 << 2) | (count << 4));
  memory.copy(at + 3, literals, count);
  return at + 3 + count;
}
