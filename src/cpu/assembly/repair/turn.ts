// The last passes of the rule `auto` over the faces, once each piece has its direction.
import { CHUNK, cosineBetween, setWord, word } from './mesh';

/** Faces whose normals have a smaller cosine meet at less than 80°. */
const SHARP = -0.17;

/** Multiplies each face's sign by its piece's turn, and lists the faces that then go against their votes. */
export function turnSigns(
  from: u32,
  to: u32,
  count: u32,
  ofFace: usize,
  turns: usize,
  votes: usize,
  signs: usize,
  list: usize,
): u32 {
  for (let face = from; face < to; face++) {
    const sign = <i32>load<i8>(signs + face) * <i32>load<i8>(turns + word(ofFace, face));
    store<i8>(signs + face, sign);
    if (sign * <i32>load<i8>(votes + face) < 0) setWord(list, count++, face);
  }
  return count;
}

/** Reverses the faces whose sign is −1, and counts them. */
export function turnFaces(from: u32, to: u32, count: u32, triangles: usize, signs: usize): u32 {
  for (let face = from; face < to; face++) {
    if (load<i8>(signs + face) > 0) continue;
    store<u64>(triangles + 12 * face, rotl(load<u64>(triangles + 12 * face, 4), 32), 4);
    count++;
  }
  return count;
}

/** Marks the points at which the sides of sharp edges start. */
export function markSharp(
  chunk: u32,
  _thread: u32,
  faces: u32,
  positions: usize,
  triangles: usize,
  rings: usize,
  signs: usize,
  sharp: usize,
): void {
  for (let side: u32 = 3 * CHUNK * chunk, end: u32 = 3 * min(faces, CHUNK * (chunk + 1)); side < end; side++) {
    const other = word(rings, side);
    if (other <= side || word(rings, other) != side) continue;
    const cosine = cosineBetween(positions, triangles, side / 3, other / 3);
    if (!((load<i8>(signs + side / 3) == load<i8>(signs + other / 3) ? cosine : -cosine) < SHARP)) continue;
    store<u8>(sharp + word(triangles, side), 1);
    store<u8>(sharp + word(triangles, other), 1);
  }
}

/** Gives each face its piece's kind, or `sheet` if it is two-sided, and adds `blade` if a corner of it is sharp. */
export function markKinds(
  from: u32,
  to: u32,
  triangles: usize,
  ofFace: usize,
  twoSided: usize,
  ofPiece: usize,
  sharp: usize,
  sheet: u32,
  blade: u32,
  kinds: usize,
): void {
  for (let face = from; face < to; face++) {
    let kind: u32 = load<u8>(twoSided + face) ? sheet : <u32>load<u8>(ofPiece + word(ofFace, face));
    for (let corner = 3 * face; corner < 3 * face + 3; corner++)
      kind |= blade * <u32>load<u8>(sharp + word(triangles, corner));
    store<u8>(kinds + face, kind);
  }
}
