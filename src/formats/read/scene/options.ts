/** What is wanted of a scene besides its shape. */
export interface SceneOptions {
  /** Also reads the attributes `colour`, `uv` and `material`, and the materials with their images. */
  readonly colour?: boolean;
  /** Also keeps a PLY file's other numbers for each vertex and face, as attributes. */
  readonly attributes?: boolean;
  /** Poses the scene at the time `frame / fps`. Without it or `animation`, the scene comes in its saved pose. */
  readonly frame?: number;
  readonly fps?: number;
  /** Which to play, where there are several. Without a frame, its start is taken. */
  readonly animation?: string;
}

export const USUAL_FPS = 24;
