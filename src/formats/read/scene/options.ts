/** What is wanted of a scene besides its shape. */
export interface SceneOptions {
  /** Also reads the attributes `colour`, `uv` and `material`, and the materials with their images. */
  readonly colour?: boolean;
}
