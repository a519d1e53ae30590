import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import { attributeOf } from './attributes.ts';
import { boundsOf, unionOf } from './bounds.ts';
import { concatenate } from './gather.ts';
import { countIn, isCloud, type Attribute, type Geometry } from './geometry.ts';
import type { Material } from './material.ts';
import { partsOf } from './parts.ts';

/**
 * Meshes and curves side by side, or clouds side by side. Normals and areas stay only if every piece has them, so that
 * they are otherwise estimated. A piece without masses weighs 1 in all, a missing colour is white, and
 * any other missing attribute is 0.
 */
export function joinGeometry(pieces: readonly Geometry[]): Geometry {
  if (pieces.length === 1) return pieces[0];
  const clouds = pieces.filter(isCloud).length;
  if (clouds > 0 && clouds < pieces.length) {
    throw new InputError('Points cannot be joined to a mesh: put the mesh through Sample Surface first');
  }
  const points = pieces.map(({ positions }) => positions.length / 3);
  const faces = pieces.map(({ triangles }) => triangles.length / 3);
  for (const [name, counts] of [
    ['points', points],
    ['triangles', faces],
  ] as const) {
    if (sum(counts) > limits[name])
      throw new InputError(`${sum(counts)} ${name} are past the limit of ${limits[name]}`);
  }
  const parts = pieces.map((piece) => partsOf(piece));
  const names = parts.map((own) => own.names.length);

  return {
    positions: concatenate(
      Float64Array,
      pieces.map((piece) => piece.positions),
    ),
    triangles: joinIndices(
      pieces.map((piece) => piece.triangles),
      points,
    ),
    segments: joinIndices(
      pieces.map((piece) => piece.segments),
      points,
    ),
    attributes: joinAttributes(pieces),
    ...(pieces.some((piece) => piece.materials) && { materials: pieces.flatMap(materialsOf) }),
    ...(pieces.some((piece) => piece.bounds) && { bounds: pieces.map(boundsOf).reduce(unionOf) }),
    up: pieces.find((piece) => piece.up)?.up,
    parts: pieces.some((piece) => piece.parts)
      ? {
          names: parts.flatMap((own) => own.names),
          ofTriangle: joinIndices(
            parts.map((own) => own.ofTriangle),
            names,
          ),
          ofSegment: joinIndices(
            parts.map((own) => own.ofSegment),
            names,
          ),
          cuts: parts.some((own) => own.cuts)
            ? parts.flatMap((own, piece) =>
                own.names.map((_, part) => (own.cuts?.[part] ?? []).map((other) => other + sum(names.slice(0, piece)))),
              )
            : undefined,
          masses: parts.some((own) => own.masses)
            ? parts.flatMap((own) => own.masses ?? own.names.map(() => NaN))
            : undefined,
        }
      : undefined,
  };
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** Each array indexes a list of its own, and `counts` are the lengths of those lists. */
function joinIndices(arrays: readonly Uint32Array[], counts: readonly number[]): Uint32Array {
  const shifted = arrays.map((array, piece) => {
    const start = sum(counts.slice(0, piece));
    return array.map((index) => index + start);
  });
  return concatenate(Uint32Array, shifted);
}

const PLAIN: Material = { name: '', colour: [1, 1, 1, 1] };

function materialsOf({ materials }: Geometry): readonly Material[] {
  return materials ?? [PLAIN];
}

function joinAttributes(pieces: readonly Geometry[]): Attribute[] {
  const kinds = pieces
    .flatMap((piece) => piece.attributes)
    .filter((one, at, all) => all.findIndex(({ domain, name }) => domain === one.domain && name === one.name) === at);
  return kinds.flatMap(({ name, domain, role }) => {
    const found = pieces.map((piece) => attributeOf(piece, domain, name));
    if ((role === 'area' || role === 'normal') && found.includes(undefined)) return [];
    const width = Math.max(...found.map((own) => own?.width ?? 0));
    const columns = found.map((own, piece) => {
      const count = countIn(pieces[piece], domain);
      const values = new Float32Array(count * width).fill(role === 'mass' ? 1 / count : Number(role === 'colour'));
      for (let at = 0; own && at < own.values.length; at++)
        values[Math.floor(at / own.width) * width + (at % own.width)] = own.values[at];
      if (name !== 'material' || !pieces.some((each) => each.materials)) return values;
      const first = sum(pieces.slice(0, piece).map((each) => materialsOf(each).length));
      return values.map((material) => material + first);
    });
    return [{ name, domain, role, width, values: concatenate(Float32Array, columns) }];
  });
}
