// What every compute shader here shares: one lane for each query of a tile, and the tally of the work done.
// A shader supplies `evaluate`, and adds to `evaluations`, `nodesVisited` and `steps` as it goes.

const WORKGROUP_QUERIES = 64u;
// Divergence is counted as a device with subgroups of this size would suffer it, whatever the size on this one.
const COUNTED_LANES = 32u;

struct Tile {
  queries: u32,
  // The place of the tile's first query in the whole call. Random numbers depend on that, never on the tiling.
  firstQuery: u32,
  // How many dispatches, each over other sources, have visited this tile before.
  earlierPasses: u32,
  // Unique to the tile. It goes back after the counts.
  stamp: u32,
}

// Counts of 64 bits, as pairs of words with the low one first. src/gpu/tiles.ts reads them.
const TALLY_QUERIES = 0u;
const TALLY_EVALUATIONS = 1u;
const TALLY_NODES = 2u;
const TALLY_STEPS = 3u;
const TALLY_LONGEST_STEPS = 4u;
const TALLIES = 5u;

// Which queries this dispatch serves.
@group(0) @binding(0) var<uniform> tile: Tile;
// x, y, z of each query.
@group(0) @binding(1) var<storage, read> queries: array<f32>;
// A value for each query, then a standard error for each. The host reads those only where the method has them.
@group(0) @binding(2) var<storage, read_write> results: array<f32>;
// The unfinished result of each query, handed from one pass to the next. It never leaves the device.
@group(0) @binding(3) var<storage, read_write> carried: array<vec4f>;
// The work done on this tile. The count of queries proves to the host that every dispatch ran.
@group(0) @binding(4) var<storage, read_write> tally: array<atomic<u32>, 2u * TALLIES + 2u>;

struct Lane {
  query: vec3f,
  // In the whole call.
  index: u32,
  inWorkgroup: u32,
}

struct Outcome {
  value: f32,
  error: f32,
  carry: vec4f,
}

var<private> evaluations: u32;
var<private> nodesVisited: u32;
// Rounds of inner loops in which this lane had work of its own.
var<private> steps: u32;

var<workgroup> groupTally: array<atomic<u32>, TALLIES>;
var<workgroup> longestSteps: array<atomic<u32>, WORKGROUP_QUERIES / COUNTED_LANES>;

@compute @workgroup_size(WORKGROUP_QUERIES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) inWorkgroup: u32) {
  // Lanes past the end repeat the last query: they must reach every barrier and vote.
  let i = min(id.x, tile.queries - 1u);
  let query = vec3f(queries[3u * i], queries[3u * i + 1u], queries[3u * i + 2u]);
  let outcome = evaluate(Lane(query, tile.firstQuery + id.x, inWorkgroup), carried[id.x]);
  carried[id.x] = outcome.carry;

  if (id.x < tile.queries) {
    results[i] = outcome.value;
    results[tile.queries + i] = outcome.error;
    atomicAdd(&groupTally[TALLY_QUERIES], 1u);
    atomicAdd(&groupTally[TALLY_EVALUATIONS], evaluations);
    atomicAdd(&groupTally[TALLY_NODES], nodesVisited);
    atomicAdd(&groupTally[TALLY_STEPS], steps);
    let longest = atomicMax(&longestSteps[inWorkgroup / COUNTED_LANES], steps);
    atomicAdd(&groupTally[TALLY_LONGEST_STEPS], max(steps, longest) - longest);
  }
  if (id.x == 0u) {
    atomicStore(&tally[2u * TALLIES], tile.stamp);
  }
  workgroupBarrier();
  if (inWorkgroup < TALLIES) {
    let amount = atomicLoad(&groupTally[inWorkgroup]);
    if (atomicAdd(&tally[2u * inWorkgroup], amount) > ~amount) {
      atomicAdd(&tally[2u * inWorkgroup + 1u], 1u);
    }
  }
}
