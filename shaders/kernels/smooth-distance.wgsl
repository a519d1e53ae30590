// −log(Σ m exp(−sharpness r)) / sharpness

const DECAYS = true;

struct Source {
  position: vec3f,
  mass: f32,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  return Term(source.mass, select(NOTHING.distance, distance(source.position, query), source.mass != 0));
}

fn finish(total: Term) -> f32 {
  return total.distance - log(max(total.weight, 1e-37)) / settings.parameter;
}
