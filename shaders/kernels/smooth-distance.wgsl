// −log(Σ m exp(−sharpness r)) / sharpness, over masses.wgsl. The masses are positive.

const DECAYS = true;

fn sourceTerm(source: Source, query: vec3f) -> Term {
  return Term(source.mass, distance(source.position, query));
}

fn seriesTerm(node: u32, offset: vec3f) -> Term {
  let sharpness = settings.parameter;
  return Term(massSeries(node, offset, vec3f(1, -sharpness, sharpness * sharpness)), length(offset));
}

fn finish(total: Term) -> f32 {
  return total.distance - log(max(total.weight, 1e-37)) / settings.parameter;
}

fn slope(total: Term) -> f32 {
  return 1 / max(settings.parameter * total.weight, 1e-18);
}
