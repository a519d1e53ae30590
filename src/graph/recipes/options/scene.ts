/** Which pose of a scene is read. */
export interface PoseOptions {
  /** Frames in a second of animation: frame f is at the time f / fps. 24 unless given. */
  readonly fps?: number;
  /** The name of the animation to play, in place of the file's first. Without a frame, its first pose is taken. */
  readonly animation?: string;
}
