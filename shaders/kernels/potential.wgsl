// −Σ m / (r + softening), over masses.wgsl. A source on top of the query, with no softening, is left out.

const DECAYS = false;

fn inverseReach(offset: vec3f) -> f32 {
  let reach = length(offset) + settings.parameter;
  return select(0, 1 / reach, reach > 0);
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  return Term(-source.mass * inverseReach(source.position - query), 0);
}

fn seriesTerm(node: u32, offset: vec3f) -> Term {
  let inverse = inverseReach(offset);
  let bounded = min(inverse, 1e9);
  return Term(massSeries(node, offset, vec3f(-inverse, bounded * bounded, -2 * bounded * bounded * bounded)), 0);
}

fn finish(total: Term) -> f32 {
  return total.weight;
}

fn slope(total: Term) -> f32 {
  return 1;
}
