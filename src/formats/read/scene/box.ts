import type { MeshBuilder } from '../mesh-builder.ts';

export function addBox(mesh: MeshBuilder, low: readonly number[], high: readonly number[]): void {
  const first = mesh.pointCount;
  for (let corner = 0; corner < 8; corner++) {
    for (const [axis, bit] of [4, 2, 1].entries()) mesh.positions.push((corner & bit ? high : low)[axis]);
  }
  for (const face of ['0132', '4675', '0451', '2376', '0264', '1573']) {
    mesh.addFace(
      Array.from(face, (corner) => first + Number(corner)),
      4,
    );
  }
}
