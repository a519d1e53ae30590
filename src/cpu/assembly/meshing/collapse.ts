// Removes a vertex by moving it onto a neighbour. The vertices that stay do not move, so they stay on the true surface.
import { followRing, isFanClear } from './clearance';
import { excess, handOver, isStray } from './deviation';
import { around, edgeOf, endOf, next, NONE, opposite, pair, previous, setEdge, setPrice, setStart } from './half-edges';
import {
  before,
  cost,
  degree,
  estimateCosts,
  facing,
  fanFaces,
  gatherRing,
  isNeighbour,
  keepsToPlanes,
  makeFan,
  neighbour,
  spokeEdge,
  takeCheapest,
} from './ring';
import { lesser } from './vectors';
import { LARGEST_PATCH } from './work';

/** What `removeVertex` returns besides an error. */
export const REMOVED: f32 = -1;
export const AT_WALL: f32 = -2;

/** A patch is one gentle sheet if every normal has this cosine with that of the whole. */
const GENTLE: f32 = 0.5;
/**
 * One whose normals spread past this cosine, that of 25°, holds a crease or a bevel. A new edge could cut across that
 * between the points, so there the vertex may move only this many times the limit off its planes. Along a curved crease
 * that holds nothing back: a chord that is within the limit leaves them by about twice as much.
 */
const SMOOTH: f32 = 0.9;
const CREASE_LIFT: f32 = 3;
/** How many neighbours are measured before a vertex is given up. */
const MEASURED = 2;
/** A neighbour is not measured while its estimate is more than this many times the limit. */
const ESTIMATE_SLACK: f32 = 2;

/**
 * Whether the new patch keeps near the old one. That the old points are near it does not say so: it could fold out into
 * a fin that holds none. Where it is one gentle sheet it cannot; elsewhere each triangle must keep to its plane.
 */
// @inline
function staysNear(vertex: i32, spoke: i32, limit: f32): bool {
  if (keepsToPlanes(spoke, limit) || fanFaces(facing, SMOOTH)) return true;
  return fanFaces(facing, GENTLE) && (isStray(vertex) || keepsToPlanes(spoke, CREASE_LIFT * limit));
}

/** The link condition: the two ends share no neighbour but those across their edge, and are not part of a tetrahedron. */
function staysManifold(spoke: i32): bool {
  const first = edgeOf(neighbour(spoke));
  let edge = first;
  let count = 0;
  let shared = 0;
  do {
    shared += <i32>isNeighbour(endOf(edge));
    count++;
    edge = around(edge);
  } while (edge !== first);
  return shared === 2 && count + degree > 6 && count + degree - 4 <= LARGEST_PATCH;
}

function collapse(vertex: i32, spoke: i32, changed: f32): void {
  handOver(vertex);
  const target = neighbour(spoke);
  const edge = spokeEdge(spoke);
  const back = opposite(edge);
  const intoLeft = opposite(previous(edge));
  const fromLeft = opposite(next(edge));
  const fromRight = opposite(next(back));
  for (let index = 0; index < degree; index++) {
    setStart(spokeEdge(index), target);
    setPrice(neighbour(index), changed);
  }
  pair(intoLeft, fromLeft);
  pair(fromRight, opposite(previous(back)));
  setEdge(target, intoLeft);
  setEdge(neighbour(spoke + 1), fromLeft);
  setEdge(neighbour(before(spoke)), fromRight);
  setEdge(vertex, NONE);
  setStart(edge & ~7, NONE);
  setStart(back & ~7, NONE);
  followRing();
}

/**
 * Removes the vertex if that keeps the error within `limit`, and then gives its neighbours the price `changed`.
 * Otherwise it returns the error at which another try is worth while. At `tolerance`, estimates rule nothing out.
 */
export function removeVertex(vertex: i32, limit: f32, tolerance: f32, changed: f32): f32 {
  if (!gatherRing(vertex)) return AT_WALL;
  estimateCosts();
  let price: f32 = Infinity;
  for (let measured = 0; measured < MEASURED;) {
    const spoke = takeCheapest();
    if (spoke === NONE) break;
    const estimate = lesser(sqrt<f32>(cost) / ESTIMATE_SLACK, tolerance);
    if (estimate > limit && !isStray(vertex)) return lesser(price, estimate);
    if ((isStray(neighbour(spoke)) && !isStray(vertex)) || !makeFan(spoke)) continue;
    if (!staysNear(vertex, spoke, limit)) {
      price = lesser(price, 1.01 * limit);
      continue;
    }
    const error = excess(vertex, spoke, limit);
    if (error > 0) {
      price = lesser(price, error);
      measured++;
    } else if (staysManifold(spoke) && isFanClear(vertex, spoke)) {
      collapse(vertex, spoke, changed);
      return REMOVED;
    }
  }
  return price;
}
