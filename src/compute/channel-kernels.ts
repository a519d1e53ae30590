import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';
import type { TriangleSources } from './backend.ts';
import type { Voxels } from './cells.ts';

/** The bits of a voxel's flags. Voxels beyond the grid have none. */
export const INSIDE = 1;
/** Inside, or holding another value than the background: what a sparse file keeps. */
export const KEPT = 2;
/** Within a voxel of the surface, on either side. */
export const SKIN = 4;

/** Voxels, and where their surface lies. */
export interface Relief extends Voxels {
  readonly level: number;
  /** Which values are inside: those below the level, those above it, or those larger in size. */
  readonly within: 'below' | 'above' | 'beyond';
  /** For distances, the half width in voxels within which they are true. Other values tell only the side. */
  readonly band?: number;
}

/** Triangles that points are projected on. Of faces that are equally near, that of the smaller sheet wins, and then the later. */
export interface Canvas {
  /** Its faces come first, and collapsed triangles may follow. */
  readonly mesh: TriangleSources;
  readonly faces: number;
  /** For each face, its material's number. A sheet is faces of one material that hang together. */
  readonly ofFace?: Float32Array;
  /** The mesh is in this frame, and points are not. */
  readonly frame: { readonly centre: Vec3; readonly unit: number };
  /** Distances in the frame that differ by less than this are equal. */
  readonly tolerance: number;
  /** The solid in whose voxels the mesh is given. With it, only what can be seen from outside is found. */
  readonly relief?: Relief;
}

/** sRGB red, green and blue, and linear alpha. */
export interface Texels {
  readonly width: number;
  readonly height: number;
  readonly texels: Uint8Array;
}

export interface Blended {
  readonly domain: 'point' | 'corner' | 'face' | 'segment';
  readonly width: number;
  readonly values: Float32Array;
}

/** A base colour is the product of a material's colour, its texture at `uv`, and `tint`. */
export interface Shading {
  readonly materials: readonly {
    readonly colour: readonly number[];
    readonly texture?: { readonly image: Texels; readonly wrap: readonly ('repeat' | 'mirror' | 'clamp')[] };
    /** With one, clear texels weigh less. */
    readonly cutOff?: number;
  }[];
  readonly uv?: Blended;
  readonly tint?: Blended;
  /** Textures are filtered over a square of this side, in the canvas's frame. */
  readonly footprint: number;
  /** The grey of what has no material. */
  readonly plain: number;
}

export interface Painting {
  readonly canvas: Canvas;
  readonly shading: Shading;
  /** A texture gives one of its texels, and no mean. */
  readonly unmixed?: boolean;
}

/** How blocks are filled with a function of position. */
export interface Filling {
  /** 1 or 3. */
  readonly width: number;
  /** The flag of the voxels whose values count, or 0 for all. */
  readonly wanted: number;
  /** What `FilledBlocks.words` holds. Ids are never taken for each other, and are 0 outside. */
  readonly words?: 'ids' | 'colours';
  /** The function is projected from the surface, so voxels away from that may copy their neighbours. */
  readonly sparse: boolean;
  /** The points are valid until it settles. */
  sample(points: Float64Array): Promise<Float32Array>;
  /** What `sample` shades, if that is all that it does. It is then never called, which is quicker. */
  readonly painting?: Painting;
}

/** Values in blocks of 8³ voxels. They are valid until the next blocks are asked for. */
export interface FilledBlocks {
  /** x, y and z of each block's lowest voxel. */
  readonly corners: Int32Array;
  /** 512 × width for each block, in the order of a brick. Those that do not count mean nothing. */
  readonly values: Float32Array;
  /** One for each voxel, if asked for: its id, or its sRGB colour as 0xBBGGRR with its flags in the byte above. */
  readonly words: Int32Array;
  readonly flags: Uint8Array;
  /** For each block, 1 if all of its voxels count and hold one value. */
  readonly even: Uint8Array;
}

/** The work on each voxel of a channel. What is built for an argument is kept for the next call with the same object. */
export interface ChannelKernels {
  /** For each point, the nearest triangle, and the shares of its second and third corner at the nearest place. */
  project(
    canvas: Canvas,
    points: Float64Array | Float32Array,
    task: Task,
  ): Promise<{ elements: Uint32Array; shares: Float32Array }>;
  /** The linear base colour at those places. */
  shade(painting: Painting, points: Float64Array | Float32Array, task: Task): Promise<Float32Array>;
  /** Fills the blocks whose lowest voxels are `corners`, a batch at a time. */
  fill(relief: Relief, corners: ArrayLike<number>, filling: Filling, task: Task): AsyncGenerator<FilledBlocks>;
}
