import type { Geometry } from '../../../geometry/geometry.ts';
import { ByteWriter, records } from '../bytes.ts';

/** Binary. */
export function* stlChunks({ positions, triangles }: Geometry): Generator<Uint8Array> {
  yield new ByteWriter()
    .text('Windvox'.padEnd(80))
    .i32(triangles.length / 3)
    .bytes();
  yield* records(triangles.length / 3, 50, (view, at, face) => {
    const a = 3 * triangles[3 * face];
    const b = 3 * triangles[3 * face + 1];
    const c = 3 * triangles[3 * face + 2];
    const cross = (u: number, v: number): number =>
      (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
      (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
    const normal = [cross(1, 2), cross(2, 0), cross(0, 1)];
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++, at += 4) {
      view.setFloat32(at, normal[axis] / length, true);
      view.setFloat32(at + 12, positions[a + axis], true);
      view.setFloat32(at + 24, positions[b + axis], true);
      view.setFloat32(at + 36, positions[c + axis], true);
    }
  });
}
