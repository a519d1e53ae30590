import { InputError } from '../../../core/errors.ts';
import { createGeometry } from '../../../geometry/geometry.ts';
import { parseDecimal } from '../decimal.ts';
import { List } from '../list.ts';
import { checkLimit, coordinateFault, indexFault, isCoordinate, quoted } from '../refusals.ts';
import type { Shape } from '../scene/flatten.ts';
import type { Tag } from './xml.ts';

/** The meshes of one model, end to end in shared lists, so that a small mesh costs next to nothing. */
export class Meshes {
  private readonly positions = new List(Float64Array);
  private readonly triangles = new List(Uint32Array);
  private readonly segments = new List(Uint32Array);
  /** Where the present mesh starts in each list. */
  private starts = [0, 0, 0];
  private open = false;

  begin(): void {
    this.open = true;
  }

  addVertex(tag: Tag): void {
    // A slice stack has vertices too, which are flat and lie outside any mesh.
    if (!this.open) return;
    for (const axis of ['x', 'y', 'z']) {
      const value = numberOf(tag, axis);
      if (!isCoordinate(value)) throw new InputError(coordinateFault(value));
      this.positions.push(value);
    }
    checkLimit(this.positions.length / 3, 'points');
  }

  addTriangle(tag: Tag): void {
    for (const name of ['v1', 'v2', 'v3']) this.triangles.push(this.indexOf(tag, name));
    checkLimit(this.triangles.length / 3, 'triangles');
  }

  addBeam(tag: Tag): void {
    for (const name of ['v1', 'v2']) this.segments.push(this.indexOf(tag, name));
    checkLimit(this.segments.length / 2, 'segments');
  }

  end(): Shape {
    const { positions, triangles, segments, starts } = this;
    const ends = (this.starts = [positions.length, triangles.length, segments.length]);
    this.open = false;
    return {
      points: (ends[0] - starts[0]) / 3,
      triangles: (ends[1] - starts[1]) / 3,
      segments: (ends[2] - starts[2]) / 2,
      load: async () =>
        createGeometry({
          positions: positions.values.subarray(starts[0], ends[0]),
          triangles: triangles.values.subarray(starts[1], ends[1]),
          segments: segments.values.subarray(starts[2], ends[2]),
        }),
    };
  }

  private indexOf(tag: Tag, name: string): number {
    const index = numberOf(tag, name);
    const count = (this.positions.length - this.starts[0]) / 3;
    if (index >>> 0 !== index || index >= count) throw new InputError(indexFault(index, count));
    return index;
  }
}

function numberOf(tag: Tag, name: string): number {
  const text = tag.attribute(name)?.trim();
  if (!text) throw new InputError(`a ${tag.name} has no "${name}"`);
  const value = Number(text);
  if (!Number.isNaN(value)) return value;
  const rare = parseDecimal(text);
  if (rare === undefined) throw new InputError(`${quoted(text)} is not a number`);
  return rare;
}
