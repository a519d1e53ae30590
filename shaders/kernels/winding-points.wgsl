// Σ a n·(p − q) / (4π (r² + softening²)^1.5)

struct Source {
  position: vec3f,
  // The normal times the area.
  dipole: vec3f,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  let offset = source.position - query;
  let squared = dot(offset, offset) + settings.parameter * settings.parameter;
  let inverse = select(0, inverseSqrt(squared), squared > 1e-24);
  return Term(dot(source.dipole, offset) * inverse * inverse * inverse, 0);
}
