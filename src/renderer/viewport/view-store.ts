import { create } from 'zustand';
import type {
  Axis,
  DefectKind,
  DefectsPreview,
  Drawing,
  Layer,
  ScenePreview,
  SliceMode,
  SlicePreview,
} from '../../engine/preview/protocol.ts';

export type UpAxis = 'y' | 'z';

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
  readonly defects: boolean;
  readonly hiddenDefects: readonly DefectKind[];
  readonly up?: UpAxis;
  readonly orthographic: boolean;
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
  /** Why the scene is not that of the present graph. */
  readonly failure?: string;
  /** Why the slice or the defects are missing. */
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
  defects: false,
  hiddenDefects: ['pieceOfFace'],
  orthographic: false,
};

export const useOptions = create<ViewOptions>(() => defaultOptions);
export const usePreviews = create<Previews>(() => ({ activity: 'idle' }));
