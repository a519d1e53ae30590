/** What Export takes for a mesh format. */
export const surfaceParameters = {};
