// Slow float64 answers, written apart from the product's own.
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

function* facesFrom({ positions, triangles }, [x, y, z]) {
  const corner = (at) => [
    positions[3 * triangles[at]] - x,
    positions[3 * triangles[at] + 1] - y,
    positions[3 * triangles[at] + 2] - z,
  ];
  for (let at = 0; at < triangles.length; at += 3) yield [corner(at), corner(at + 1), corner(at + 2)];
}

export function exactWinding(mesh, point) {
  let sum = 0;
  for (const [a, b, c] of facesFrom(mesh, point)) {
    const [la, lb, lc] = [Math.sqrt(dot(a, a)), Math.sqrt(dot(b, b)), Math.sqrt(dot(c, c))];
    sum += Math.atan2(dot(a, cross(b, c)), la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
  }
  return sum / (2 * Math.PI);
}

export function exactDistance(mesh, point) {
  let best = Infinity;
  for (const corners of facesFrom(mesh, point)) {
    const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    let above = dot(normal, normal) > 0;
    corners.forEach((from, k) => {
      const edge = minus(corners[(k + 1) % 3], from);
      const along = Math.min(Math.max(-dot(from, edge) / (dot(edge, edge) || 1), 0), 1);
      best = Math.min(best, Math.hypot(...from.map((value, axis) => value + along * edge[axis])));
      above &&= dot(cross(from, edge), normal) >= 0;
    });
    if (above) best = Math.min(best, Math.abs(dot(corners[0], normal)) / Math.hypot(...normal));
  }
  return best;
}
