import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import { normalsOf } from '../../../geometry/attributes.ts';
import { isCloud, type Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { withNormals } from '../normals.ts';
import { checkCoordinates, checkLimit, isCoordinate, NothingInFile, quoted } from '../refusals.ts';
import { cofactors, determinant, identity, product, scaling, transformInto, type Affine } from './affine.ts';
import { distinctNames, withCuts, type Member } from './cuts.ts';

const NOTHING_SHOWN = 'it holds no geometry: everything in the scene is hidden';

interface Size {
  readonly points: number;
  readonly triangles: number;
  readonly segments: number;
}

/** Geometry that can be counted before it is decoded. `load` is called once. */
export interface Shape extends Size {
  load(): Promise<Geometry>;
}

/** A node may be the child of many others, which is how instances are made. */
export interface SceneNode {
  /** The part that its shapes, and those of unnamed descendants, belong to. */
  readonly name?: string;
  readonly matrix?: Affine;
  readonly shapes?: readonly Shape[];
  readonly children?: readonly SceneNode[];
  /** It adds nothing, and is cut out of whatever else its parent holds. */
  readonly cuts?: boolean;
}

export function shapeOf(geometry: Geometry): Shape {
  return {
    points: geometry.positions.length / 3,
    triangles: geometry.triangles.length / 3,
    segments: geometry.segments.length / 2,
    load: async () => geometry,
  };
}

export function checkNesting(depth: number): void {
  if (depth > limits.nesting) throw new InputError(`its nodes are nested past the limit of ${limits.nesting} levels`);
}

export interface Instance extends Member {
  readonly geometry: Geometry;
  readonly matrix: Affine;
}

/**
 * Every instance of every shape in its place. All is counted and checked first, so that a bomb costs nothing.
 * At a `frame` of animation, a mesh that is drawn into one point counts as hidden.
 */
export async function flatten(root: SceneNode, task: Task, frame?: number): Promise<Geometry> {
  const totals = new Map<SceneNode, Total | undefined>();
  const total = measure(root, 0, totals);
  if (total.points === 0) throw new NothingInFile('it holds no geometry: the scene has no meshes, lines or points');
  const loaded = new Map<Shape, Geometry>();
  const instances: Instance[] = [];

  async function gather(node: SceneNode, outer: Omit<Instance, 'geometry'>): Promise<void> {
    if (totals.get(node)?.points === 0) return;
    const matrix = product(outer.matrix, node.matrix ?? identity);
    const name = node.name || outer.name;
    if (!matrix.every(Number.isFinite))
      throw new InputError(`the transform of ${quoted(name)} is not all finite numbers`);
    // A scale of zero is how games hide things.
    if (matrix.every((value, i) => value === 0 || i >= 9)) return;
    const cuts = outer.cuts ?? (node.cuts ? outer.scope : undefined);
    const own = node.children?.some((child) => child.cuts) ? { from: instances.length, to: 0 } : undefined;
    const place = { matrix, name, scope: own ?? outer.scope, cuts };
    for (const shape of node.shapes ?? []) {
      const geometry = loaded.get(shape) ?? (await shape.load());
      loaded.set(shape, geometry);
      instances.push({ geometry, ...place });
      await task.pause();
    }
    for (const child of node.children ?? []) await gather(child, place);
    if (!own) return;
    own.to = instances.length;
    // A cutter with nothing to cut would be taken for a solid.
    if (instances.slice(own.from).every((each) => each.cuts)) instances.length = own.from;
  }

  await gather(root, { matrix: identity, name: '' });
  if (instances.length === 0) throw new NothingInFile(NOTHING_SHOWN);
  // Where instances multiply a scene, a fault is looked for before they are laid out. Elsewhere that would double the work.
  const isMultiplied = instances.length > loaded.size;
  if (isMultiplied) checkPlaces(instances);
  const mesh = new MeshBuilder();
  mesh.positions.reserve(3 * total.points);
  mesh.triangles.reserve(3 * total.triangles);
  const normals = total.triangles + total.segments === 0 ? new Float32Array(3 * total.points) : undefined;
  const names = instances.some(({ cuts }) => cuts) ? distinctNames(instances) : undefined;
  for (const [i, instance] of instances.entries()) {
    mesh.startPart(names?.[i] ?? instance.name);
    if (!isCoordinate(append(mesh, instance, normals))) checkPlaces([instance]);
    task.progress(Math.min(mesh.pointCount / total.points, 1));
    await task.pause();
  }
  let geometry = await mesh.finish(task);
  if (frame !== undefined && isCollapsed(geometry)) throw new NothingInFile(NOTHING_SHOWN);
  if (names) geometry = withCuts(geometry, instances, names);
  if (instances.some((each) => each.geometry.attributes.some(({ role }) => role !== 'normal'))) {
    geometry = (await import('../colour/merge.ts')).withColoursOf(instances, geometry);
  }
  return withNormals(geometry, normals?.slice(0, geometry.positions.length), task);
}

/** A skinned mesh is hidden by scaling its joints to zero, which draws it into one point. */
function isCollapsed({ positions, triangles }: Geometry): boolean {
  return triangles.length > 0 && positions.every((place, at) => place === positions[at % 3]);
}

/** Refuses coordinates past the limit. Only an instance that may reach so far is placed to see. */
function checkPlaces(instances: readonly Instance[]): void {
  const reaches = new Map<Geometry, number>();
  for (const { geometry, matrix, name } of instances) {
    const reach = reaches.get(geometry) ?? largestOf(geometry.positions);
    reaches.set(geometry, reach);
    if (isCoordinate(largestOf(matrix) * (3 * reach + 1))) continue;
    const placed = new Float64Array(geometry.positions.length);
    transformInto(matrix, geometry.positions, placed, 0);
    checkCoordinates(placed, (point) => `vertex ${point} of ${quoted(name)}`);
  }
}

/** NaN if any value is. */
function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

interface Total extends Size {
  readonly nodes: number;
  readonly height: number;
}

/** A node whose entry in `totals` is still undefined is being measured further up. */
function measure(node: SceneNode, depth: number, totals: Map<SceneNode, Total | undefined>): Total {
  const known = totals.get(node);
  checkNesting(depth + (known?.height ?? 0));
  if (known) return known;
  if (totals.has(node))
    throw new InputError(
      `${node.name ? `the node ${quoted(node.name)}` : 'a node'} contains itself, so it nests without end`,
    );
  totals.set(node, undefined);
  const { shapes = [], children = [] } = node;
  const total = { points: 0, triangles: 0, segments: 0, nodes: Math.max(shapes.length, 1), height: 0 };
  const add = ({ points, triangles, segments }: Size): void => {
    total.points += points;
    total.triangles += triangles;
    total.segments += segments;
  };
  shapes.forEach(add);
  for (const child of children) {
    const below = measure(child, depth + 1, totals);
    add(below);
    total.nodes += below.nodes;
    total.height = Math.max(total.height, below.height + 1);
  }
  for (const what of ['triangles', 'points', 'segments', 'nodes'] as const) checkLimit(total[what], what);
  totals.set(node, total);
  return total;
}

/** Gives a size that no coordinate exceeds. */
function append(mesh: MeshBuilder, { geometry, matrix }: Instance, normals?: Float32Array): number {
  const { positions, triangles, segments } = geometry;
  const first = mesh.pointCount;
  const reach = transformInto(matrix, positions, mesh.positions.reserve(positions.length), 3 * first);
  mesh.positions.length += positions.length;
  // A mirror turns faces inside out, and swapping two corners turns them back.
  copyCorners(
    triangles,
    first,
    determinant(matrix) < 0 ? 1 : 0,
    mesh.triangles.reserve(triangles.length),
    mesh.triangles.length,
  );
  mesh.triangles.length += triangles.length;
  for (let i = 0; i < segments.length; i++) mesh.segments.push(first + segments[i]);
  const own = normalsOf(geometry);
  if (normals && own && isCloud(geometry)) {
    const factor = Math.cbrt(determinant(matrix));
    const unit = scaling([0, 1, 2].map(() => Math.sign(factor) / factor ** 2));
    transformInto(product(unit, cofactors(matrix)), own, normals, 3 * first);
  }
  mesh.checkLimits();
  return reach;
}

/** A function of its own, so that it is optimised early. */
function copyCorners(from: Uint32Array, first: number, swap: number, to: Uint32Array, start: number): void {
  if (first === 0 && swap === 0) return to.set(from, start);
  for (let i = 0, at = start; i < from.length; i += 3, at += 3) {
    to[at] = first + from[i];
    to[at + 1] = first + from[i + 1 + swap];
    to[at + 2] = first + from[i + 2 - swap];
  }
}
