// Removes a vertex by moving it onto a neighbour. The vertices that stay do not move, so they stay on the true surface.
import { add, mul, splat, sub } from '../shared/lanes';
import { refit } from './bvh';
import { excess, handOver, isStray } from './deviation';
import {
  around,
  edgeOf,
  endOf,
  homeOf,
  next,
  NONE,
  opposite,
  pair,
  positionOf,
  previous,
  setEdge,
  setPrice,
  setStart,
  triangleOf,
} from './half-edges';
import { addNew, addOld, beginPatch, forgetNew, isClear, newCount, newNormal } from './patch';
import { cross, greater, inner, lesser, scaled } from './vectors';
import { home, LARGEST_PATCH, ring } from './work';

/** What `removeVertex` returns besides an error. */
export const REMOVED: f32 = -1;
export const AT_WALL: f32 = -2;

/** No new triangle is thinner than this share of its length, unless it replaces a thinner one. */
const THINNEST: f32 = 0.002;
/** A triangle may not turn further than the angle with this cosine, unless it was a sliver, whose normal means little. */
const LEAST_COSINE: f32 = 0.1;
const SLIVER: f32 = 0.02;
/** A patch is one gentle sheet if every normal has this cosine with that of the whole. */
const GENTLE: f32 = 0.5;
/** Among neighbours that cost the same, as on a plane, this share of the squared length decides for the nearest. */
const LENGTH_WEIGHT: f32 = 1e-6;
/** How many neighbours are measured before a vertex is given up. */
const MEASURED = 2;
/** A neighbour is not measured while its estimate is more than this many times the limit. */
const ESTIMATE_SLACK: f32 = 2;

let degree = 0;
/** The unit normal of the whole ring. */
let facing = f32x4(0, 0, 0, 0);

/** A spoke has 32 bytes: its half-edge, the neighbour, its cost, the shape of the triangle after it, and that one's normal. */
// @inline
function spokeAt(index: i32): usize {
  return ring + ((index >= degree ? index - degree : index) << 5);
}
// @inline
function spokeEdge(index: i32): i32 {
  return load<i32>(spokeAt(index));
}
// @inline
function neighbour(index: i32): i32 {
  return load<i32>(spokeAt(index), 4);
}

/** False if the vertex has a neighbour in another box, or too many. */
function gatherRing(vertex: i32): bool {
  const first = edgeOf(vertex);
  let edge = first;
  degree = 0;
  beginPatch();
  do {
    const end = endOf(edge);
    if (degree === LARGEST_PATCH || homeOf(end) !== home) return false;
    store<i32>(ring + (degree << 5), edge);
    store<i32>(ring + (degree++ << 5), end, 4);
    addOld(triangleOf(edge));
    edge = around(edge);
  } while (edge !== first);
  return true;
}

/** Estimates each spoke's error: the mean square distance of the neighbour from the planes around the vertex, by area. */
function estimateCosts(vertex: i32): void {
  const centre = positionOf(vertex);
  let squares = splat(0);
  let products = splat(0);
  let total = splat(0);
  let area: f32 = 0;
  for (let index = 0; index < degree; index++) {
    const e = sub(positionOf(neighbour(index)), centre);
    const f = sub(positionOf(neighbour(index + 1)), centre);
    const g = sub(f, e);
    const normal = cross(e, f);
    const length = sqrt<f32>(inner(normal, normal) + 1e-30);
    const direction = scaled(normal, 1 / length);
    store<f32>(spokeAt(index), length / greater(inner(e, e), greater(inner(f, f), inner(g, g))), 12);
    v128.store(spokeAt(index), direction, 16);
    squares = add(squares, mul(normal, direction));
    products = add(products, mul(normal, v128.shuffle<f32>(direction, direction, 1, 2, 0, 3)));
    total = add(total, normal);
    area += length;
  }
  facing = scaled(total, 1 / sqrt<f32>(inner(total, total) + 1e-30));
  squares = add(scaled(squares, 1 / area), splat(LENGTH_WEIGHT));
  products = scaled(products, 2 / area);
  for (let index = 0; index < degree; index++) {
    const e = sub(positionOf(neighbour(index)), centre);
    const row = add(mul(squares, e), mul(products, v128.shuffle<f32>(e, e, 1, 2, 0, 3)));
    store<f32>(spokeAt(index), inner(row, e), 8);
  }
}

/** Makes the patch that moving onto this neighbour gives. False if a triangle of it is turned over or too thin. */
function makePatch(spoke: i32): bool {
  forgetNew();
  for (let index = spoke + 1; index < spoke + degree - 1; index++) {
    const shape = addNew(triangleOf(spokeEdge(index)), neighbour(spoke), neighbour(index), neighbour(index + 1));
    const before = load<f32>(spokeAt(index), 12);
    if (shape < lesser(THINNEST, greater(before, THINNEST / 8))) return false;
    if (inner(newNormal(newCount - 1), before < SLIVER ? facing : v128.load(spokeAt(index), 16)) < LEAST_COSINE)
      return false;
  }
  return true;
}

/**
 * Whether the new patch keeps near the old one. That the old points are near it does not say so: it could fold out into
 * a fin that holds none. Where it is one gentle sheet it cannot; elsewhere each triangle must keep to its plane.
 */
function staysNear(vertex: i32, spoke: i32, limit: f32): bool {
  const step = sub(positionOf(neighbour(spoke)), positionOf(vertex));
  let lift: f32 = 0;
  for (let index = 0; index < degree; index++) lift = greater(lift, abs(inner(step, v128.load(spokeAt(index), 16))));
  if (lift <= limit) return true;
  for (let index = 0; index < newCount; index++) if (inner(newNormal(index), facing) < GENTLE) return false;
  return true;
}

/** The link condition: the two ends share no neighbour but those across their edge, and are not part of a tetrahedron. */
function staysManifold(spoke: i32): bool {
  const first = edgeOf(neighbour(spoke));
  let edge = first;
  let count = 0;
  do {
    const end = endOf(edge);
    for (let index = spoke + 2; index < spoke + degree - 1; index++) if (neighbour(index) === end) return false;
    count++;
    edge = around(edge);
  } while (edge !== first);
  return count + degree > 6 && count + degree - 4 <= LARGEST_PATCH;
}

function collapse(vertex: i32, spoke: i32): void {
  handOver(vertex);
  const target = neighbour(spoke);
  const edge = spokeEdge(spoke);
  const back = opposite(edge);
  const intoLeft = opposite(previous(edge));
  const fromLeft = opposite(next(edge));
  const fromRight = opposite(next(back));
  for (let index = spoke + 1; index < spoke + degree - 1; index++) {
    setStart(spokeEdge(index), target);
    refit(triangleOf(spokeEdge(index)));
  }
  pair(intoLeft, fromLeft);
  pair(fromRight, opposite(previous(back)));
  setEdge(target, intoLeft);
  setEdge(neighbour(spoke + 1), fromLeft);
  setEdge(neighbour(spoke + degree - 1), fromRight);
  setEdge(vertex, NONE);
  setStart(edge & ~7, NONE);
  setStart(back & ~7, NONE);
  refit(triangleOf(edge));
  refit(triangleOf(back));
}

/**
 * Removes the vertex if that keeps the error within `limit`, and then gives its neighbours the price `changed`.
 * Otherwise it returns the error at which another try is worth while. At `tolerance`, estimates rule nothing out.
 */
export function removeVertex(vertex: i32, limit: f32, tolerance: f32, changed: f32): f32 {
  if (!gatherRing(vertex)) return AT_WALL;
  estimateCosts(vertex);
  let price: f32 = Infinity;
  for (let measured = 0; measured < MEASURED;) {
    let spoke = NONE;
    let cost: f32 = Infinity;
    for (let index = 0; index < degree; index++) {
      const other = load<f32>(ring + (index << 5), 8);
      spoke = select<i32>(index, spoke, other < cost);
      cost = lesser(other, cost);
    }
    if (spoke === NONE) break;
    store<f32>(spokeAt(spoke), Infinity, 8);
    const estimate = lesser(sqrt<f32>(greater(cost, 0)) / ESTIMATE_SLACK, tolerance);
    if (estimate > limit && !isStray(vertex)) return lesser(price, estimate);
    if ((isStray(neighbour(spoke)) && !isStray(vertex)) || !makePatch(spoke)) continue;
    if (!staysNear(vertex, spoke, limit)) {
      price = lesser(price, 1.01 * limit);
      continue;
    }
    const error = excess(vertex, limit);
    if (error > 0) {
      price = lesser(price, error);
      measured++;
    } else if (staysManifold(spoke) && isClear(vertex)) {
      collapse(vertex, spoke);
      for (let index = 0; index < degree; index++) setPrice(neighbour(index), changed);
      return REMOVED;
    }
  }
  return price;
}
