import type { Grid } from '../compute/grid.ts';
import { InputError } from '../core/errors.ts';
import type { Bounds } from '../core/vector.ts';
import { overhangOf } from '../field/solid.ts';
import { unionOf } from '../geometry/bounds.ts';
import { boxOf } from '../solid/grid.ts';
import type { GraphDocument, SocketAddress } from './document.ts';
import { exportNodes } from './export-nodes.ts';
import { layGrid, type GridRequest } from './lay-grid.ts';
import { linkInto, upstreamOf } from './links.ts';
import { declarationOf } from './nodes/index.ts';
import { parametersOf } from './parameters.ts';
import { pathsOf } from './paths.ts';

/** The first and the last frame, or those of the input's animation. */
export type FrameRange = readonly [first: number, last: number] | 'all';

/** More than an hour at 24 frames a second. */
export const MOST_FRAMES = 100_000;

/** Asks an engine for the box around a socket's value at a frame, and for the facts that the nodes before it state. */
export type Measure = (
  target: SocketAddress,
  frame?: number,
) => Promise<{
  readonly bounds?: Bounds;
  readonly overhang?: number;
  readonly grid?: Grid;
  readonly facts: Readonly<Record<string, string>>;
}>;

/** The command line gives text, and the library may give two numbers. */
export function parseFrames(given: unknown): FrameRange {
  if (given === 'all') return given;
  const match = /^(-?\d+)(?:-(-?\d+))?$/.exec(Array.isArray(given) ? given.join('-') : String(given));
  const [first, last] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
  if (!(Number.isSafeInteger(first) && first <= last))
    throw new InputError(`--frames must be A-B with A at most B, such as 1-48, or all, not ${JSON.stringify(given)}`);
  if (last - first >= MOST_FRAMES)
    throw new InputError(`${last - first + 1} frames are past the limit of ${MOST_FRAMES}`);
  return [first, last];
}

/** Refuses frames that would replace each other, and a `{frame}` that nothing fills. */
export function checkFramePaths(document: GraphDocument, range: FrameRange | undefined): void {
  const several = range === 'all' || (range && range[0] < range[1]);
  for (const { path, parameter, muted } of pathsOf(document)) {
    if (muted || parameter.access !== 'write') continue;
    const numbered = path.includes('{frame}');
    if (numbered && !range) throw new InputError(`${path}: {frame} has no value; --frames gives it one`);
    if (several && !numbered)
      throw new InputError(
        `${path}: every frame would replace the last; put {frame} in the name, as in walk.{frame}.vdb`,
      );
  }
}

/** The frames of a range, and the expanded document with each of its grids fixed to one that holds all of them. */
export async function planFrames(
  document: GraphDocument,
  range: FrameRange,
  measure: Measure,
): Promise<{ frames: number[]; document: GraphDocument }> {
  const [first, last] = range === 'all' ? await animatedRange(document, measure) : range;
  const frames = Array.from({ length: last - first + 1 }, (_, n) => first + n);
  const nodes = { ...document.nodes };
  for (const [id, grid] of await gridsOver(document, frames, measure)) {
    const { min, max } = boxOf(grid);
    const placed = { grid: 'box', boxMin: min, boxMax: max, voxelSize: grid.voxelSize };
    nodes[id] = { ...nodes[id], parameters: { ...nodes[id].parameters, ...placed } };
  }
  return { frames, document: { ...document, nodes } };
}

/** For each node that lays a grid by its own parameters, the one that it would lay over all these frames together. */
export async function gridsOver(
  document: GraphDocument,
  frames: readonly (number | undefined)[],
  measure: Measure,
): Promise<Map<string, Grid>> {
  const grids = new Map<string, Grid>();
  for (const node of upstreamOf(document, exportNodes(document))) {
    const declaration = declarationOf(document.nodes[node].type);
    const sourceOf = (socket: string): SocketAddress | undefined => linkInto(document, { node, socket })?.from;
    const target = sourceOf('geometry') ?? sourceOf('field') ?? sourceOf('volume');
    if (!declaration?.parameters.boxMin || !target || sourceOf('like') || document.nodes[node].muted) continue;
    const parameters = parametersOf(declaration, document.nodes[node]);
    const linked = ['resolution', 'voxelSize', 'padding', 'size', 'thickness', 'shell'].find(sourceOf);
    if (linked && parameters.grid !== 'box')
      throw new InputError(
        `The node "${node}" cannot have one grid for all frames while its ${linked} is linked; set its grid to box`,
      );
    if (linked || sourceOf('boxMin') || sourceOf('boxMax')) continue;
    const crops = parameters.crop && parameters.grid !== 'size';
    if (crops && parameters.grid === 'box') continue;
    let all: Bounds | undefined;
    let own: Grid | undefined;
    let overhang = 0;
    for (const frame of parameters.grid === 'box' ? [] : frames) {
      const found = await measure(target, frame);
      if (found.bounds) all = all ? unionOf(all, found.bounds) : found.bounds;
      if (found.bounds || !own) own = found.grid;
      overhang = Math.max(overhang, found.overhang ?? 0);
    }
    if (all && all.min[0] > all.max[0])
      throw new InputError('Nothing is shown in any of the frames, so no grid can be fitted to them');
    all ??= own && boxOf(own);
    if (crops && own && all) {
      const { windowOver } = await import('../volume/ops/regrid.ts');
      grids.set(node, windowOver(own, all, Number(parameters.padding)));
      continue;
    }
    const margin =
      overhang + overhangOf({ thickness: Number(parameters.thickness ?? 0), shell: Number(parameters.shell ?? 0) });
    const request = { ...(parameters as unknown as GridRequest), margin, streamed: true };
    grids.set(node, layGrid(all, request, Infinity).asked);
  }
  return grids;
}

async function animatedRange(document: GraphDocument, measure: Measure): Promise<readonly number[]> {
  const ranges: number[] = [];
  for (const node of upstreamOf(document, exportNodes(document))) {
    if (!declarationOf(document.nodes[node].type)?.traits?.includes('animated')) continue;
    // At a frame, since the saved pose must show something.
    const { facts } = await measure({ node, socket: 'geometry' }, 0);
    if (facts.frames) ranges.push(...(parseFrames(facts.frames) as readonly number[]));
  }
  if (ranges.length > 0) return [Math.min(...ranges), Math.max(...ranges)];
  throw new InputError('The input has no animation, so --frames all means nothing; give a range, such as 1-48');
}
