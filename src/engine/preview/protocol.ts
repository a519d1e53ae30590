import type { Grid } from '../../compute/grid.ts';
import type { Rule } from '../../compute/rule.ts';
import type { Bounds, Vec3 } from '../../core/vector.ts';
import type { Frame } from '../../geometry/frame.ts';
import type { Domain, UpAxis } from '../../geometry/geometry.ts';
import type { Defects } from '../../geometry/inspection.ts';
import type { Texture } from '../../geometry/material.ts';
import type { SocketAddress } from '../../graph/document.ts';
import type { VolumeKind } from '../../volume/volume.ts';
import type { Engine, Job, Listener, Outcome } from '../protocol.ts';

export type Axis = 0 | 1 | 2;

export interface PreviewJob extends Job {
  readonly target: SocketAddress;
  /** No grid is laid finer than this. */
  readonly maxResolution: number;
}

export interface SceneJob extends PreviewJob {
  /** A likeness will do, if that is quicker and the graph asks for a finer grid anyway. */
  readonly draft?: boolean;
  /** A draft keeps the rule `auto`. Otherwise the winding number alone may stand in for it, which is much quicker. */
  readonly faithful?: boolean;
  readonly volumeStyle: 'surface' | 'voxels';
  /** Whether the meshes and clouds that lead to the target are wanted too. By default a field's are. */
  readonly sources?: boolean;
  readonly samples: boolean;
  /** Ids of drawings that the page still has. */
  readonly known: readonly string[];
}

/** One value for each vertex. */
export interface Colouring {
  readonly name: string;
  /** A side is 1 inside and 0 outside. Pieces are numbered. */
  readonly kind: 'side' | 'piece' | 'amount';
  readonly values: Float32Array;
  readonly range: Range;
}

/** A run of triangles that share a texture and a cut-off. */
export interface Coat {
  /** In corners. */
  readonly first: number;
  readonly count: number;
  readonly texture?: Texture;
  readonly cutOff?: number;
}

/** The colours that a thing has of its own, as against a `Colouring` that stands for values. */
export interface Paint {
  /** sRGB red, green and blue, and alpha, for each vertex. A texture multiplies them. */
  readonly colours: Uint8Array;
  readonly uvs?: Float32Array;
  /** Without them, nothing is textured or cut out. */
  readonly coats?: readonly Coat[];
}

/** Positions are float32 in `frame`, so that survey coordinates and micrometres keep their detail. */
export interface GeometryDrawing {
  readonly type: 'geometry';
  readonly frame: Frame;
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
  readonly segments: Uint32Array;
  /** 127 long in the open, and down to half that where a solid shades itself. A mesh without them is shaded flat. */
  readonly normals?: Int8Array;
  readonly colouring?: Colouring;
  readonly paint?: Paint;
  /** It is a volume's surface, so it is closed, and a cut through it has a section. */
  readonly solid: boolean;
}

/** The faces between inside and outside voxels. */
export interface VoxelDrawing {
  readonly type: 'voxels';
  readonly grid: Grid;
  /** Four numbers for each face: the inside voxel's x, y, z, and `packFace`. */
  readonly faces: Uint16Array;
  /** With a colour for each face. */
  readonly paint?: Paint;
}

export type Drawing = GeometryDrawing | VoxelDrawing;

/** Bits 0–1: the axis; bit 2: it faces up the axis; then two bits of shade for each of the four corners. */
export function packFace(axis: number, positive: boolean, shades: number): number {
  return axis | (positive ? 4 : 0) | (shades << 3);
}

export interface Layer {
  readonly id: string;
  readonly role: 'result' | 'source' | 'samples';
  /** Left out when the page knows the id. */
  readonly drawing?: Drawing;
}

export interface ScenePreview {
  readonly type: 'geometry' | 'field' | 'volume';
  /** Around the result and what it is made from. Absent when there is nothing. */
  readonly bounds?: Bounds;
  readonly layers: readonly Layer[];
  /** The finest resolution that a node on the way asks for; 0 when none lays a grid. */
  readonly askedResolution: number;
  readonly voxelSize?: number;
  /** The first and the last frame of the animated imports on the way. */
  readonly frames?: Range;
  /** How much a volume's drawing encloses, in cubic units. */
  readonly enclosed?: number;
  /** For people: what the result is, and how much of it. */
  readonly caption: string;
  readonly empty: boolean;
  /** As the first source says. */
  readonly up: UpAxis;
  /** What else there is to show. */
  readonly has: {
    readonly source: boolean;
    readonly samples: boolean;
    readonly decisions: boolean;
    readonly slices: readonly SliceMode[];
  };
}

/** The target's own values; those of the sum that leads to it; that sum's errors; or nearness to the threshold. */
export type SliceMode = 'value' | 'field' | 'error' | 'difference' | 'doubt';

/** Turns a plane that lay across an axis. */
export interface Tilt {
  /** A point of the plane, which stays where it is. */
  readonly pivot: Vec3;
  /** About the next axis after the plane's own, and then about the one after that. */
  readonly degrees: readonly [number, number];
}

export interface SliceJob extends PreviewJob {
  readonly mode: SliceMode;
  readonly axis: Axis;
  /** Where the plane crosses the axis, in world units. */
  readonly position: number;
  /** The pixels are laid across the axis, and then turned by this. */
  readonly tilt?: Tilt;
  /** The box to cut through, and pixels along its longest side. A volume's own values come voxel by voxel instead. */
  readonly bounds: Bounds;
  readonly pixels: number;
  /** How often a stochastic field may add paths. */
  readonly rounds: number;
}

export type Range = readonly [low: number, high: number];

export interface SlicePreview {
  readonly mode: SliceMode;
  readonly quantity: VolumeKind;
  readonly rule: Rule;
  readonly axis: Axis;
  /** The box whose section the pixels cover. Rows run along the next axis after `axis`, columns along the one after. */
  readonly bounds: Bounds;
  readonly width: number;
  readonly height: number;
  /** For `doubt`, the winding numbers. */
  readonly values: Float32Array;
  /** Of the values, without the wildest few where they are a field's. */
  readonly range: Range;
  /** Where a narrow band ends. A value of this size says only that the distance is at least as large. */
  readonly limit?: number;
  /** Each pixel is a voxel. */
  readonly voxels: boolean;
  readonly stochastic: boolean;
  /** A stochastic field's rounds so far, and the root mean square of its standard errors. */
  readonly convergence?: { readonly round: number; readonly error?: number };
}

export type DefectKind = keyof Defects;

/** The defects of the viewed mesh, or of the meshes that the viewed output is made from. */
export interface DefectsPreview {
  /** How many meshes were looked at. */
  readonly meshes: number;
  /** Only the kinds that were found. Open edges are counted by hole. */
  readonly found: readonly {
    readonly kind: DefectKind;
    readonly count: number;
    readonly drawings: GeometryDrawing[];
  }[];
}

/** The two parameters of a solid that list places. */
export type Verdict = 'fill' | 'open';

/** A place that the user has listed. */
export interface Overrule {
  readonly node: string;
  readonly verdict: Verdict;
  readonly place: Vec3;
}

export interface ChamberPreview {
  /** The node that decided. */
  readonly node: string;
  readonly place: Vec3;
  readonly solid: boolean;
  /** In cubic units. */
  readonly volume: number;
  readonly outline: GeometryDrawing;
  readonly mouth: GeometryDrawing;
  /** Those that lie in it. */
  readonly overrules: readonly Overrule[];
}

/** What the rule `auto` decided, in each solid that the viewed output is made from. */
export interface DecisionsPreview {
  readonly thickened: readonly GeometryDrawing[];
  /** Largest first. */
  readonly chambers: readonly ChamberPreview[];
  /** How many smaller chambers were left out. */
  readonly more: number;
  /** Listed places that lie in none of the chambers. */
  readonly strays: readonly Overrule[];
}

/** A geometry or a volume's surface, bare, to be drawn as glass. */
export interface GhostPreview {
  readonly drawing: GeometryDrawing;
  /** Absent when it is empty. */
  readonly bounds?: Bounds;
}

export interface TableJob extends PreviewJob {
  readonly domain: Domain;
  /** The rows that are wanted. There may be fewer. */
  readonly first: number;
  readonly rows: number;
}

export interface Column {
  readonly name: string;
  /** A heading for each number of a row: none where there is only one. */
  readonly components: readonly string[];
  readonly values: Float64Array | Float32Array | Uint32Array;
  /** The values count in these. */
  readonly names?: readonly string[];
  /** The values are a linear colour. */
  readonly swatch?: boolean;
}

/** Rows of the viewed geometry, or else of the first that the viewed output is made from. */
export interface TablePreview {
  readonly of: 'result' | 'source' | 'nothing';
  readonly counts: Readonly<Record<Domain, number>>;
  readonly domain: Domain;
  readonly first: number;
  readonly rows: number;
  readonly columns: readonly Column[];
}

/** The engine, with what the viewport needs. None of it writes a file. */
export interface PreviewEngine extends Engine, Previews {}

export interface Previews {
  decisions(job: PreviewJob, listener?: Listener): Promise<Outcome<DecisionsPreview>>;
  ghost(job: PreviewJob): Promise<Outcome<GhostPreview>>;
  table(job: TableJob, listener?: Listener): Promise<Outcome<TablePreview>>;
  defects(job: PreviewJob, listener?: Listener): Promise<Outcome<DefectsPreview>>;
  scene(job: SceneJob, listener?: Listener): Promise<Outcome<ScenePreview>>;
  /** `onRound` gets each estimate of a stochastic field on the way. */
  slice(job: SliceJob, listener?: Listener, onRound?: (slice: SlicePreview) => unknown): Promise<Outcome<SlicePreview>>;
}
