import { List } from './list.ts';

/** Which of a file's own faces and corners each triangle comes from, once polygons are split. */
export class Origins {
  /** One for each triangle. */
  readonly faces = new List(Uint32Array);
  /** Three for each triangle. */
  readonly corners = new List(Uint32Array);

  /** Mirrors `MeshBuilder.addFace`. The face's corners are `first`, `first + step` and so on. */
  add(face: number, first: number, count: number, step = 1): void {
    for (let corner = 2; corner < count; corner++) {
      this.faces.push(face);
      this.corners.push(first);
      this.corners.push(first + step * (corner - 1));
      this.corners.push(first + step * corner);
    }
  }
}
