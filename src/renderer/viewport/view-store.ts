import { create } from 'zustand';
import type {
  Axis,
  DecisionsPreview,
  DefectKind,
  DefectsPreview,
  Drawing,
  GhostPreview,
  Layer,
  ScenePreview,
  SliceMode,
  SlicePreview,
  TablePreview,
} from '../../engine/preview/protocol.ts';
import type { Domain, UpAxis } from '../../geometry/geometry.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';

/** What the user has set. What is undefined follows the thing that is viewed. */
export interface ViewOptions {
  readonly style: 'surface' | 'voxels';
  readonly result: boolean;
  readonly source?: boolean;
  readonly samples?: boolean;
  readonly slice?: boolean;
  readonly cutaway: boolean;
  readonly mode: SliceMode;
  readonly contours: boolean;
  readonly axis?: Axis;
  /** Where the plane is, from 0 to 1 across the scene. */
  readonly depth: number;
  /** In degrees, as a `Tilt` has them. */
  readonly tilt: readonly [number, number];
  /** Which side the cutaway takes: that up the axis, that down it, or with 0 whichever is nearer the eye. */
  readonly side: 1 | -1 | 0;
  /** Whether things that have colours of their own show them. */
  readonly colour: boolean;
  readonly wireframe: boolean;
  readonly ghosts: boolean;
  readonly decisions: boolean;
  readonly defects: boolean;
  readonly hiddenDefects: readonly DefectKind[];
  readonly up?: UpAxis;
  readonly orthographic: boolean;
  readonly spreadsheet: boolean;
  /** Of animation. Without one, imports come as they were saved. */
  readonly frame?: number;
}

export interface ShownScene extends ScenePreview {
  readonly layers: readonly (Layer & { readonly drawing: Drawing })[];
  /** The resolution that it was held to, if that is less than the graph asks for. */
  readonly heldTo?: number;
  /** Counts up with each document or mesh that is opened. */
  readonly opened: number;
  /** Counts up with each picture. */
  readonly serial: number;
}

/** What the engine has sent. It lasts until something newer replaces it. */
export interface Previews {
  readonly scene?: ShownScene;
  readonly slice?: SlicePreview;
  readonly defects?: DefectsPreview;
  readonly decisions?: DecisionsPreview;
  readonly table?: TablePreview;
  /** By `GhostOrder.key`. One that failed is there, as undefined. */
  readonly ghosts: ReadonlyMap<string, GhostPreview | undefined>;
  /** Why the scene is not that of the present graph. */
  readonly failure?: string;
  /** Why the slice, the defects or the decisions are missing. */
  readonly notice?: string;
  /** `stopped`: the user cancelled before the end. */
  readonly activity: 'idle' | 'working' | 'stopped';
}

export const defaultOptions: ViewOptions = {
  style: 'surface',
  result: true,
  cutaway: false,
  mode: 'value',
  contours: true,
  depth: 0.5,
  tilt: [0, 0],
  side: 0,
  colour: true,
  wireframe: false,
  ghosts: true,
  decisions: false,
  defects: false,
  hiddenDefects: ['pieceOfFace'],
  orthographic: false,
  spreadsheet: false,
};

export const useOptions = create<ViewOptions>(() => defaultOptions);
export const usePreviews = create<Previews>(() => ({ activity: 'idle', ghosts: new Map() }));

/** A body to draw as a ghost. Orders with the same key give the same drawing. */
export interface GhostOrder {
  readonly key: string;
  readonly document: GraphDocument;
  readonly target: SocketAddress;
}

/** What other parts of the page want of the engine, beside the picture. */
export interface Orders {
  readonly ghosts: readonly GhostOrder[];
  /** While the spreadsheet is open. */
  readonly table?: { readonly domain: Domain; readonly first: number; readonly rows: number };
}

export const useOrders = create<Orders>(() => ({ ghosts: [] }));
