import type { Task } from '../../../core/task.ts';
import { createGeometry, type Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { inSlices } from '../reader.ts';
import type { Shape } from '../scene/flatten.ts';
import { CAPS, type Lattice } from './lattice.ts';

/** Beams get as many sides as keep a file near this many triangles. */
const TRIANGLE_BUDGET = 800_000;
const SIDES = [32, 24, 16, 12, 8, 6, 4];

/** Each beam is turned this much further about its axis, so that beams that meet share no points and no faces. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** How an end is closed. A buried one lies in a ball or another beam's dome, and comes to a point there. */
const [FLAT, BURIED, DOME] = [0, 1, 2];

/** Rings from an end outward, the last a pole, in radii of that end. */
type Outline = readonly (readonly [radius: number, height: number])[];

export function sidesFor(beams: number): number {
  return SIDES.find((sides) => beams * (4 * sides + sides ** 2 / 2) <= TRIANGLE_BUDGET) ?? 4;
}

/** Each beam and ball as a closed mesh of its own, with its true volume. A beam without a radius is a line. */
export function latticeShape(lattice: Lattice, positions: Float64Array, sides: number, task: Task): Shape {
  const { solids, lines, closings, balls } = planOf(lattice, positions);
  const dome = domeOf(sides);
  const outlines: readonly Outline[] = [[[0, 0]], [[0, 0.5]], dome];
  let rings = balls.size * (2 * dome.length - 1);
  for (const end of solids) rings += outlines[closings[end]].length + outlines[closings[end + 1]].length;
  const count = solids.length + balls.size;
  const size = {
    points: rings * sides + 2 * count + lines.length,
    triangles: 2 * rings * sides,
    segments: lines.length / 2,
  };

  async function load(): Promise<Geometry> {
    const [ends, radii] = [lattice.ends.values, lattice.radii.values];
    const mesh = new MeshBuilder();
    mesh.positions.reserve(3 * size.points);
    mesh.triangles.reserve(3 * size.triangles);
    const pointAt = (vertex: number): number[] => [
      positions[3 * vertex],
      positions[3 * vertex + 1],
      positions[3 * vertex + 2],
    ];
    await inSlices(solids.length, task.part(0, 0), (from, to) => {
      for (let i = from; i < to; i++) {
        const [first, second] = [solids[i], solids[i] + 1].map((end) => ({
          centre: pointAt(ends[end]),
          radius: radii[end],
          outline: outlines[closings[end]],
        }));
        addTube(mesh, first, second, sides, i * GOLDEN_ANGLE);
      }
    });
    for (const [vertex, radius] of balls) {
      const end = { centre: pointAt(vertex), radius, outline: dome };
      addTube(mesh, end, end, sides, vertex * GOLDEN_ANGLE);
    }
    for (const vertex of lines) {
      mesh.segments.push(mesh.pointCount);
      for (const coordinate of pointAt(vertex)) mesh.positions.push(coordinate);
    }
    const lists = {
      positions: mesh.positions.finish(),
      triangles: mesh.triangles.finish(),
      segments: mesh.segments.finish(),
    };
    return createGeometry(lists);
  }

  return { ...size, load };
}

interface Plan {
  /** The first end of each beam that has a radius. */
  readonly solids: number[];
  /** The two vertices of each that has none. */
  readonly lines: number[];
  /** For each end. */
  readonly closings: Uint8Array;
  readonly balls: Map<number, number>;
}

/** A vertex needs one sphere, however many beams meet there. A dome will do if its own beam holds the other half. */
function planOf(lattice: Lattice, positions: Float64Array): Plan {
  const [ends, radii, caps] = [lattice.ends.finish(), lattice.radii.finish(), lattice.caps.finish()];
  const plan: Plan = { solids: [], lines: [], closings: new Uint8Array(ends.length), balls: new Map(lattice.balls) };
  const { balls, closings } = plan;
  const covered = new Float64Array(positions.length / 3);
  for (const [vertex, radius] of balls) covered[vertex] = radius;
  for (let first = 0; first < ends.length; first += 2) {
    const [a, b] = [3 * ends[first], 3 * ends[first + 1]];
    const length = Math.hypot(
      positions[b] - positions[a],
      positions[b + 1] - positions[a + 1],
      positions[b + 2] - positions[a + 2],
    );
    if (length === 0 || length < lattice.shortest) continue;
    if (radii[first] + radii[first + 1] === 0) {
      plan.lines.push(ends[first], ends[first + 1]);
      continue;
    }
    plan.solids.push(first);
    for (let end = first; end < first + 2; end++) {
      const [vertex, radius, cap] = [ends[end], radii[end], CAPS[caps[end]]];
      if (lattice.everyBall && !balls.has(vertex)) balls.set(vertex, (covered[vertex] = lattice.everyBall));
      if (cap === 'butt') closings[end] = FLAT;
      else if (covered[vertex] >= radius) closings[end] = BURIED;
      else if (cap === 'hemisphere') closings[end] = DOME;
      else {
        closings[end] = length >= radius && radii[end ^ 1] >= radius ? DOME : BURIED;
        if (closings[end] === BURIED) balls.set(vertex, radius);
        covered[vertex] = radius;
      }
    }
  }
  for (const [vertex, radius] of balls) if (radius === 0) balls.delete(vertex);
  return plan;
}

/** A quarter circle in straight pieces, pushed out until it sweeps the volume of a hemisphere. */
function domeOf(sides: number): Outline {
  const steps = Math.ceil(sides / 4);
  const swollen = (by: number): Outline =>
    Array.from({ length: steps }, (_, i) => {
      const angle = (Math.PI * (i + 1)) / (2 * steps);
      return [i === steps - 1 ? 0 : by * Math.cos(angle), by * Math.sin(angle)];
    });
  const shareOfHemisphere = (outline: Outline): number =>
    outline.reduce((sum, [radius, height], i) => {
      const [below, base] = outline[i - 1] ?? [1, 0];
      return sum + ((height - base) * (below ** 2 + below * radius + radius ** 2)) / 2;
    }, 0);
  let by = 1;
  for (let round = 0; round < 40; round++) by /= Math.sqrt(shareOfHemisphere(swollen(by)));
  return swollen(by);
}

interface End {
  readonly centre: readonly number[];
  readonly radius: number;
  readonly outline: Outline;
}

/** From the pole of one end to that of the other. With one end as both, it is a ball. */
function addTube(mesh: MeshBuilder, first: End, second: End, sides: number, twist: number): void {
  const axis = first === second ? [0, 0, 1] : unit(second.centre.map((value, k) => value - first.centre[k]));
  const across = unit(cross(axis, Math.abs(axis[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  const other = cross(axis, across);
  const step = (2 * Math.PI) / sides;
  // A polygon whose corners are this far out has the area of the unit circle.
  const reach = Math.sqrt(step / Math.sin(step));
  const start = mesh.pointCount;

  const spokes = new Float64Array(3 * sides);
  for (let corner = 0; corner < sides; corner++) {
    const cos = reach * Math.cos(twist + corner * step);
    const sin = reach * Math.sin(twist + corner * step);
    for (let k = 0; k < 3; k++) spokes[3 * corner + k] = cos * across[k] + sin * other[k];
  }

  function addRing(end: End, radius: number, height: number): void {
    for (let i = 0; i < (radius === 0 ? 3 : spokes.length); i++) {
      mesh.positions.push(end.centre[i % 3] + end.radius * (height * axis[i % 3] + radius * spokes[i]));
    }
  }

  function addTriangle(a: number, b: number, c: number): void {
    mesh.triangles.push(a);
    mesh.triangles.push(b);
    mesh.triangles.push(c);
  }

  for (const [radius, height] of first.outline.toReversed()) addRing(first, radius, -height);
  addRing(first, 1, 0);
  if (first !== second) addRing(second, 1, 0);
  for (const [radius, height] of second.outline) addRing(second, radius, height);
  const pole = mesh.pointCount - 1;
  for (let ring = start + 1; ring < pole; ring += sides) {
    for (let corner = 0; corner < sides; corner++) {
      const a = ring + corner;
      const b = ring + ((corner + 1) % sides);
      if (ring === start + 1) addTriangle(start, b, a);
      addTriangle(a, b, Math.min(b + sides, pole));
      if (ring + sides < pole) addTriangle(a, b + sides, a + sides);
    }
  }
}

function cross(a: readonly number[], b: readonly number[]): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}
