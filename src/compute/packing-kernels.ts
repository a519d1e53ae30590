/** Compression for the writers. */
export interface PackingKernels {}
