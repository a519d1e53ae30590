// −Σ m / (r + softening)

const DECAYS = false;

struct Source {
  position: vec3f,
  mass: f32,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  let reach = distance(source.position, query) + settings.parameter;
  return Term(select(0, -source.mass / reach, reach > 0), 0);
}

fn finish(total: Term) -> f32 {
  return total.weight;
}
