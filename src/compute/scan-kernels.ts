/** The analysis of point clouds. */
export interface ScanKernels {}
