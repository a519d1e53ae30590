// Every source for every query. A workgroup fetches a block of sources once, and each lane sums the block on its own,
// which also keeps rounding errors from growing with the number of sources.

var<workgroup> block: array<Source, WORKGROUP_QUERIES>;

fn evaluate(lane: Lane, earlier: vec4f) -> Outcome {
  var own = NOTHING;
  for (var first = settings.start; first < settings.end; first += WORKGROUP_QUERIES) {
    let count = min(WORKGROUP_QUERIES, settings.end - first);
    block[lane.inWorkgroup] = sources[first + min(lane.inWorkgroup, count - 1u)];
    workgroupBarrier();
    var partial = NOTHING;
    for (var i = 0u; i < count; i++) {
      partial = add(partial, sourceTerm(block[i], lane.query));
    }
    own = add(own, partial);
    workgroupBarrier();
  }
  evaluations = settings.end - settings.start;
  steps = evaluations;
  return outcomeOf(own, 0, earlier);
}
