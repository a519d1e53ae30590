// a n·(p − q) / (r² + softening²)^1.5

struct Source {
  position: vec3f,
  // The normal times the area.
  dipole: vec3f,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  let offset = source.position - query;
  let inverse = inverseSqrt(softenedSquare(offset));
  return Term(dot(source.dipole, offset) * inverse * inverse * inverse, 0);
}
