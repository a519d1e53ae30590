// Puts back the creases and corners that marching cubes cuts off. A bevel is an edge whose ends lie on two faces of the
// solid, or a triangle on three. It is split at the point where those meet, or flipped to a point that is there already.
// Each edit is made only if its triangles lie along their faces and touch nothing, so the mesh is sound at every step.
import { add, splat, sub } from '../shared/lanes';
import { SAME_FACE } from './bevels';
import { buildTree, enter, refit } from './bvh';
import {
  cornerOf,
  edgeBetween,
  edgeIn,
  endOf,
  homeOf,
  next,
  NONE,
  opposite,
  pair,
  positionOf,
  previous,
  setEdge,
  setStart,
  startOf,
  triangleOf,
} from './half-edges';
import { addNew, addOld, beginPatch, isClear, newCorner, newCount, newNormal, newNumber } from './patch';
import { TRIES } from './pending';
import { inner } from './vectors';
import { frames, home, isOwned, itemAt, memberCount, members, openBox, queue, setItem } from './work';

/** No new triangle is thinner than this share of its length. */
const THINNEST: f32 = 0.001;
/** The least cosine between a new triangle and the face that it should lie on. */
const ALONG_FACE: f32 = 0.5;
/** What is left of a bevel may overhang for a while, up to this cosine with the sum of its faces' normals. */
const OVERHANG: f32 = -0.5;
/** A crease needs no second point this near to one that it has, in squared voxels. */
const CROWDED: f32 = 0.04;
const SWEEPS = 4;

/** 12 bytes for each vertex of marching cubes: its face's normal, or zero. Later vertices are the bevels' points. */
let normals: usize = 0;
let firstPoint = 0;
let firstSpare = 0;

// @inline
function isPoint(vertex: i32): bool {
  return vertex >= firstPoint;
}

// @inline
function normalOf(vertex: i32): v128 {
  return isPoint(vertex) ? splat(0) : f32x4.replace_lane(v128.load(normals + 12 * vertex), 3, 0);
}

/** Adds a new triangle, and says whether it is fit. `bevel` is the sum of the normals at the bevel's ends. */
function addFit(triangle: i32, a: i32, b: i32, c: i32, bevel: v128): bool {
  if (addNew(triangle, a, b, c) < THINNEST) return false;
  const normal = newNormal(newCount - 1);
  let first = splat(0);
  for (let corner = 0; corner < 3; corner++) {
    const own = normalOf(newCorner(newCount - 1, corner));
    if (inner(own, own) === 0) continue;
    if (inner(first, first) === 0) first = own;
    else if (inner(first, own) < <f32>SAME_FACE) return inner(normal, add(first, own)) > OVERHANG;
  }
  return inner(first, first) === 0 ? inner(normal, bevel) > 0 : inner(normal, first) > ALONG_FACE;
}

/** Puts the new patch in. Its outline is that of the old one, whose half-edges are the `count` in `frames`. */
function commit(count: i32): void {
  for (let n = 0; n < count; n++) setItem(frames, n, opposite(itemAt(frames, n)));
  for (let index = 0; index < newCount; index++) {
    for (let corner = 0; corner < 3; corner++) {
      const edge = edgeIn(newNumber(index), corner);
      setStart(edge, newCorner(index, corner));
      setEdge(newCorner(index, corner), edge);
    }
    refit(newNumber(index));
  }
  for (let index = 0; index < newCount; index++) {
    for (let corner = 0; corner < 3; corner++) {
      const edge = edgeIn(newNumber(index), corner);
      let n = 0;
      while (n < count && (startOf(itemAt(frames, n)) !== endOf(edge) || endOf(itemAt(frames, n)) !== startOf(edge)))
        n++;
      if (n < count) pair(edge, itemAt(frames, n));
      else setItem(frames, count++, edge);
    }
  }
}

/** Begins a patch of the two triangles at an edge. */
function beginQuad(edge: i32): void {
  const back = opposite(edge);
  beginPatch();
  addOld(triangleOf(edge));
  addOld(triangleOf(back));
  v128.store(frames, i32x4(next(edge), previous(edge), next(back), previous(back)));
}

function commitIfClear(fit: bool, outline: i32): bool {
  if (!fit || !isClear(newCorner(0, 0))) return false;
  commit(outline);
  return true;
}

function splitCorner(edge: i32, point: i32, spare: i32): bool {
  const a = startOf(edge);
  const b = endOf(edge);
  const c = startOf(previous(edge));
  const bevel = add(normalOf(a), add(normalOf(b), normalOf(c)));
  beginPatch();
  addOld(triangleOf(edge));
  v128.store(frames, i32x4(edge, next(edge), previous(edge), NONE));
  return commitIfClear(
    addFit(triangleOf(edge), a, b, point, bevel) &&
      addFit(spare, b, c, point, bevel) &&
      addFit(spare + 1, c, a, point, bevel),
    3,
  );
}

function splitEdge(edge: i32, point: i32, spare: i32): bool {
  const a = startOf(edge);
  const b = endOf(edge);
  const left = startOf(previous(edge));
  const right = startOf(previous(opposite(edge)));
  const bevel = add(normalOf(a), normalOf(b));
  beginQuad(edge);
  return commitIfClear(
    addFit(triangleOf(edge), a, point, left, bevel) &&
      addFit(spare, point, b, left, bevel) &&
      addFit(triangleOf(opposite(edge)), b, point, right, bevel) &&
      addFit(spare + 1, point, a, right, bevel),
    4,
  );
}

/** Whether the vertex lies on one of the faces of a and b, or on both. */
// @inline
function belongs(vertex: i32, a: i32, b: i32): bool {
  return (
    isPoint(vertex) ||
    inner(normalOf(vertex), normalOf(a)) >= <f32>SAME_FACE ||
    inner(normalOf(vertex), normalOf(b)) >= <f32>SAME_FACE
  );
}

function flipEdge(edge: i32): bool {
  const a = startOf(edge);
  const b = endOf(edge);
  const left = startOf(previous(edge));
  const right = startOf(previous(opposite(edge)));
  if (!(isPoint(left) || isPoint(right)) || !belongs(left, a, b) || !belongs(right, a, b)) return false;
  if (edgeBetween(left, right) !== NONE) return false;
  const bevel = add(normalOf(a), normalOf(b));
  beginQuad(edge);
  return commitIfClear(
    addFit(triangleOf(edge), a, right, left, bevel) && addFit(triangleOf(opposite(edge)), b, left, right, bevel),
    4,
  );
}

// @inline
function crowds(vertex: i32, point: i32): bool {
  const between = sub(positionOf(vertex), positionOf(point));
  return isPoint(vertex) && inner(between, between) < CROWDED;
}

/** A bevel has 16 bytes: two vertices, a third or `NONE`, and whether its point may be used. True if it is gone. */
function mend(bevels: usize, index: i32): bool {
  const bevel = bevels + ((<usize>index) << 4);
  const edge = edgeBetween(itemAt(bevel, 0), itemAt(bevel, 1));
  if (edge === NONE) return true;
  const point = firstPoint + index;
  const spare = firstSpare + 2 * index;
  const usable = itemAt(bevel, 3) !== 0;
  if (!isOwned(triangleOf(edge)) || homeOf(point) !== home) return false;
  const left = startOf(previous(edge));
  if (itemAt(bevel, 2) !== NONE) return left !== itemAt(bevel, 2) || splitCorner(edge, point, spare);
  if (!isOwned(triangleOf(opposite(edge)))) return false;
  const right = startOf(previous(opposite(edge)));
  const flipsFirst = (isPoint(left) && isPoint(right)) || crowds(left, point) || crowds(right, point);
  if (flipsFirst) return flipEdge(edge) || (usable && splitEdge(edge, point, spare));
  return (usable && splitEdge(edge, point, spare)) || flipEdge(edge);
}

/** `ranges` holds, for each chunk, where its bevels begin and end in `order`. See pending.ts for `tries`. */
export function sharpenBox(
  chunk: i32,
  thread: i32,
  mesh: usize,
  across: i32,
  boxes: usize,
  items: usize,
  scratches: usize,
  capacity: i32,
  faceNormals: usize,
  points: i32,
  spares: i32,
  bevels: usize,
  ranges: usize,
  order: usize,
  tries: usize,
): void {
  openBox(chunk, thread, mesh, across, boxes, items, scratches, capacity);
  normals = faceNormals;
  firstPoint = points;
  firstSpare = spares;
  let count = 0;
  for (let n = itemAt(ranges, 2 * chunk); n < itemAt(ranges, 2 * chunk + 1); n++) {
    const index = itemAt(order, n);
    setItem(queue, count++, index);
    enter(spares + 2 * index, points + index);
    enter(spares + 2 * index + 1, points + index);
  }
  for (let n = 0; n < memberCount; n++) enter(itemAt(members, n), cornerOf(itemAt(members, n), 0));
  buildTree();
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    let kept = 0;
    for (let n = 0; n < count; n++) {
      const index = itemAt(queue, n);
      if (mend(bevels, index)) store<u8>(tries + index, TRIES);
      else setItem(queue, kept++, index);
    }
    if (kept === count) break;
    count = kept;
  }
}
