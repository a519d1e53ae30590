import type { Compute } from '../../compute/compute.ts';
import type { MeshKernels, RimmedMesh } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Bounds } from '../../core/vector.ts';
import { boundsOfPoints } from '../../geometry/bounds.ts';
import { frameOf, toLocal, type Frame } from '../../geometry/frame.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import type { Geometry, Parts } from '../../geometry/geometry.ts';
import { partsOf } from '../../geometry/parts.ts';
import { unmatchedEdges } from '../../geometry/unmatched-edges.ts';
import type { Points } from '../../summation/samples.ts';
import type { Volume } from '../volume.ts';
import { distancesTo, visibleCanvas } from './canvas.ts';
import type { Channel } from './channel.ts';
import { partIds } from './fields.ts';
import { scatter } from './scatter.ts';

interface Body {
  readonly id: number;
  /** In a frame of its own. */
  readonly mesh: RimmedMesh;
  readonly frame: Frame;
  readonly bounds: Bounds;
}

/** A part holds the points that it winds around this often. A sheet reaches ½ and a bowl a little more, and neither holds anything. */
const HELD = 0.75;

/** The smallest part that holds each point, so that a bolt is told from its plate. Where none does, that of the nearest visible face. */
export async function partChannel(volume: Volume, geometry: Geometry, compute: Compute, task: Task): Promise<Channel> {
  const parts = partsOf(geometry);
  const { names } = parts;
  const canvas = visibleCanvas(volume, geometry);
  const bodies = names.length > 1 ? await bodiesOf(geometry, parts, compute, task) : [];
  return {
    name: 'part',
    role: 'id',
    width: 1,
    names,
    async sample(points, part) {
      const ids = new Float32Array(points.length / 3);
      if (names.length < 2) return ids.fill(1);
      await markHeld(bodies, points, ids, compute.mesh, part.part(0, 0));
      const rest = indicesWhere(ids.length, (point) => ids[point] === 0);
      const spots = await compute.channels.project(canvas(), gather(points, rest, 3), part);
      scatter(partIds(geometry, spots), rest, 1, ids);
      return ids;
    },
    distances: distancesTo(canvas, compute.mesh),
  };
}

/** Each part as a welded mesh of its own, the smallest first. */
async function bodiesOf(
  geometry: Geometry,
  { names, ofTriangle, cuts }: Parts,
  { repair }: Compute,
  task: Task,
): Promise<Body[]> {
  const corners = names.map((): number[] => []);
  geometry.triangles.forEach((point, corner) => corners[ofTriangle[Math.floor(corner / 3)]].push(point));
  const bodies: Body[] = [];
  for (const [part, points] of corners.entries()) {
    if (points.length === 0 || cuts?.[part]?.length) continue;
    const places = gather(geometry.positions, points, 3);
    const triangles = (await repair.weld(places, task)).first;
    const bounds = boundsOfPoints(places);
    const frame = frameOf(bounds);
    const positions = toLocal(frame, places);
    const mesh = { kind: 'triangles', positions, triangles, unmatched: unmatchedEdges({ triangles }) } as const;
    bodies.push({ id: part + 1, mesh, frame, bounds });
  }
  const sizeOf = ({ bounds: { min, max } }: Body): number => (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
  return bodies.filter((body) => sizeOf(body) > 0).toSorted((a, b) => sizeOf(a) - sizeOf(b));
}

/** Points come in runs that lie close together, so a part looks only at the runs whose box meets its own. */
const RUN = 256;

async function markHeld(
  bodies: readonly Body[],
  points: Points,
  ids: Float32Array,
  kernels: MeshKernels,
  task: Task,
): Promise<void> {
  const runs = Array.from({ length: Math.ceil(ids.length / RUN) }, (_, run) =>
    boundsOfPoints(points.subarray(3 * RUN * run, 3 * RUN * (run + 1))),
  );
  for (const { id, mesh, frame, bounds } of bodies) {
    const { min, max } = bounds;
    const rows: number[] = [];
    runs.forEach((box, run) => {
      for (let k = 0; k < 3; k++) if (box.max[k] < min[k] || box.min[k] > max[k]) return;
      for (let point = RUN * run; point < Math.min(RUN * (run + 1), ids.length); point++) {
        let open = ids[point] === 0;
        for (let k = 0; k < 3; k++) open &&= points[3 * point + k] >= min[k] && points[3 * point + k] <= max[k];
        if (open) rows.push(point);
      }
    });
    if (rows.length === 0) continue;
    const windings = await kernels
      .castPoints(mesh, toLocal(frame, gather(points, rows, 3)), task)
      .finally(() => kernels.release(mesh));
    windings.forEach((winding, n) => Math.abs(winding) > HELD && (ids[rows[n]] = id));
  }
}
