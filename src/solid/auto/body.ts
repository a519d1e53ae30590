import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import { FaceKind, type Decided, type KindedMesh } from '../../compute/solid-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Bounds } from '../../core/vector.ts';
import { valuesOf } from '../../geometry/attributes.ts';
import { longestSide, unionOf } from '../../geometry/bounds.ts';
import { faceOf, isNonManifold, isOpen } from '../../geometry/edges.ts';
import { frameOf } from '../../geometry/frame.ts';
import { concatenate } from '../../geometry/gather.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { noteDeeds, TURNED } from '../../geometry/repair.ts';
import { joinFaces, orientFaces, type Mended } from '../../geometry/repair/mend.ts';
import { opennessOf, SHEET } from '../../geometry/repair/patches.ts';
import { Fate, record, type WorkMesh } from '../../geometry/repair/work-mesh.ts';
import { rememberUnmatched, setUnmatched } from '../../geometry/unmatched-edges.ts';
import { collapsed, countOf, joined } from '../pieces.ts';
import { prepareSurface, type Surface, type WindingOptions } from '../surface.ts';
import { orientInverted } from './inverted.ts';
import { lidsOf } from './lids.ts';
import { piecesOf, type Pieces } from './pieces.ts';

/** A mesh as the rule `auto` reads it, in its local frame. */
export interface Body {
  /** The faces that count in the winding number, each in the direction that it was meant to have, and the lids. */
  readonly surface: Surface;
  readonly lids?: TriangleSources;
  /** Those faces, the two-sided sheets, and the curves as collapsed triangles. */
  readonly faces: KindedMesh;
  /** Whether it is all closed solids, which the winding number alone gets right. */
  readonly closed: boolean;
  /** Whether it has more than one piece. */
  readonly layered: boolean;
  /** The part that is a flat sheet and dwarfs the rest. Its name may be empty. */
  readonly ground?: string;
  /** The last decision, which serves every window of its lattice. */
  readonly decided: { key?: string; decision?: Decision };
}

export interface Decision extends Decided {
  /** For each chamber, its edges that lead into the air. */
  readonly mouths: Int32Array;
  /** The chambers that the user overruled. */
  readonly overruled: ReadonlySet<number>;
}

export interface BodyOptions {
  readonly winding: WindingOptions;
  /** Whether cracks are closed, and faces turned to agree with their neighbours. */
  readonly repairs: boolean;
}

/** Where more of the edges than this join faces that disagree, the saved directions say nothing. */
const HAPHAZARD = 0.1;

export async function bodyOf(given: Geometry, options: BodyOptions, compute: Compute, task: Task): Promise<Body> {
  const turned = valuesOf(given, 'face', TURNED);
  const saved = turned
    ? {
        ...given,
        triangles: turnedFaces(
          given.triangles,
          new Int8Array(turned.length).map((_, face) => (turned[face] > 0 ? -1 : 1)),
        ),
      }
    : given;
  const aligns = options.repairs || turned !== undefined;
  const stage = task.part(0, 0.7, 'repair');
  const bounds =
    given.bounds ?? (await compute.repair.boundsOf(given.positions, [given.triangles, given.segments], stage));
  let mended: Mended = await joinFaces(saved, compute.repair, stage, {
    spareSpecks: false,
    cracks: options.repairs ? 'soup' : 'none',
  });
  if (aligns && disagreementIn(mended.work) > HAPHAZARD) {
    const oriented = await orientFaces(mended.work, stage);
    mended = { ...mended, work: { ...oriented, votes: new Int8Array(oriented.votes.length).fill(1) } };
  }
  if (mended.work.triangles.length === 0 && given.segments.length === 0) {
    throw new InputError('Every face is degenerate: none has any area');
  }
  const pieces = await piecesOf(mended.work, aligns, stage);
  const { work } = pieces;
  const frame = frameOf(bounds);
  const positions = await compute.repair.toLocal(frame, work.positions, stage);
  const aligned: TriangleSources = {
    kind: 'triangles',
    positions,
    triangles: turnedFaces(work.triangles, pieces.signs),
  };
  const { turns, rooms } = await orientInverted(pieces, aligned, frame, compute, task.part(0.7, 0.9, 'orient'));
  const preparing = task.part(0.9, 1, 'prepare');
  const { signs, triangles, flipped } = await compute.repair.turnPieces(work, pieces, turns, preparing);
  for (let at = 0; at < flipped.length; at++) record(work, flipped[at], Fate.flipped);
  if (options.repairs) noteDeeds({ ...mended, work }, task);

  const all: TriangleSources = { kind: 'triangles', positions, triangles };
  const marked = pieces.twoSided.includes(1) ? pieces.twoSided : undefined;
  const linked =
    marked || triangles !== work.triangles ? await compute.repair.link(triangles, { marked }, preparing) : work;
  const unmatched = rememberUnmatched(linked.triangles, linked.rings, linked.irregular);
  const lids = lidsOf(pieces, turns, positions, unmatched, frame.unit);
  const counted = lids ? concatenate(Uint32Array, [linked.triangles, lids.triangles]) : linked.triangles;
  if (lids) setUnmatched(counted, lids.unmatched);
  const geometry = createGeometry({ positions: work.positions, triangles: counted, bounds, up: given.up });
  // Without a face to sum over, a segment keeps it from passing for a cloud.
  const summed = counted.length > 0 ? geometry : { ...geometry, segments: Uint32Array.of(0, 0) };
  const surface = await prepareSurface(
    summed,
    { ...options.winding, rough: options.winding.tolerance === 0 },
    compute,
    preparing,
    positions,
  );

  const faces = joined([all, collapsed(positions, given.segments)]);
  const allKinds = new Uint8Array(countOf(faces)).fill(FaceKind.sheet);
  allKinds.set(
    await compute.repair.findKinds(work, { ...pieces, signs }, kindsOf(pieces, rooms, lids?.sealed), preparing),
  );
  return {
    surface,
    faces: { ...faces, kinds: allKinds },
    lids: lids && { ...all, triangles: lids.triangles },
    closed: surface.mesh.unmatched.length === 0 && counted === triangles && rooms.length === 0,
    layered: pieces.count > 1 || linked.triangles !== triangles,
    decided: {},
    ground: groundOf(pieces, given, bounds),
  };
}

/** The same array if no sign is −1. */
function turnedFaces(triangles: Uint32Array, signs: Int8Array): Uint32Array {
  const result = signs.includes(-1) ? triangles.slice() : triangles;
  for (let face = signs.indexOf(-1); face >= 0; face = signs.indexOf(-1, face + 1)) {
    result[3 * face + 1] = triangles[3 * face + 2];
    result[3 * face + 2] = triangles[3 * face + 1];
  }
  return result;
}

/** The share of the sides that run the same way as the one other side on their edge. */
function disagreementIn({ triangles, rings, irregular, votes }: WorkMesh): number {
  let count = 0;
  for (let at = 0; at < irregular.length; at++) {
    const side = irregular[at];
    if (!isOpen(rings, side) && !isNonManifold(rings, side) && votes[faceOf(side)] * votes[faceOf(rings[side])] > 0)
      count++;
  }
  return count / (triangles.length || 1);
}

function kindsOf({ open, sums }: Pieces, rooms: readonly number[], sealed?: Uint8Array): Uint8Array {
  const ofPiece = open.map(
    (isOpen, piece) =>
      (isOpen && !sealed?.[piece] ? FaceKind.open : 0) | (opennessOf(sums, piece) > SHEET ? FaceKind.sheet : 0),
  );
  for (const piece of rooms) ofPiece[piece] |= FaceKind.room;
  return ofPiece;
}

/** A flat sheet dwarfs the rest when that spans less than this share of it. */
const DWARFED = 0.34;

function groundOf(
  { count, sums, boxes, ofFace, work }: Pieces,
  { parts }: Geometry,
  bounds: Bounds,
): string | undefined {
  const whole = longestSide(bounds);
  const isGround = (piece: number): boolean =>
    opennessOf(sums, piece) > 0.98 && longestSide(boxes[piece]) > DWARFED * whole;
  const rest = boxes.filter((_, piece) => !isGround(piece));
  if (rest.length === 0 || rest.length === count || longestSide(rest.reduce(unionOf)) > DWARFED * whole)
    return undefined;
  const face = ofFace.findIndex(isGround);
  const part = parts?.ofTriangle[work.sources?.[face] ?? face];
  const isShared = ofFace.some(
    (piece, other) => !isGround(piece) && parts?.ofTriangle[work.sources?.[other] ?? other] === part,
  );
  return parts && !isShared ? parts.names[part!] : '';
}
