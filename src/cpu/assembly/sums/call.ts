/** One call's settings, as src/cpu/sums/call.ts writes them. */
export class Call {
  /** 0 for the exact method. */
  nodes: usize = 0;
  nodeBytes: u32 = 0;
  sources: usize = 0;
  sourceBytes: u32 = 0;
  sourceCount: u32 = 0;
  queries: usize = 0;
  queryCount: u32 = 0;
  /** How many queries of the same sum earlier jobs took. */
  queriesBefore: u32 = 0;
  chunkQueries: u32 = 0;
  values: usize = 0;
  /** 0 when none are wanted. */
  errors: usize = 0;
  /** The packets of each thread. */
  scratch: usize = 0;
  method: u32 = 0;
  order: u32 = 0;
  paths: u32 = 0;
  roulette: u32 = 0;
  seed: u32 = 0;
  beta: f32 = 0;
  frontier: f32 = 0;
  /** The kernel's softening or sharpness. */
  parameter: f32 = 0;
  lightestMass: f32 = 0;
  totalMass: f32 = 0;
}

// Places in `methods` and `roulettes` of src/summation/backend.ts.
export const BARNES_HUT: u32 = 1;
export const STOCHASTIC: u32 = 2;
export const RATIO: u32 = 0;
export const PRINTED: u32 = 1;
export const HALF: u32 = 2;
