/** Which pose of a scene is read. */
export interface PoseOptions {}
