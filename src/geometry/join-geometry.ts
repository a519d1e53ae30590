import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import { isCloud, type Attributes, type Geometry } from './geometry.ts';
import { partsOf } from './parts.ts';

/**
 * Meshes and curves side by side, or clouds side by side. Normals and areas stay only if every piece has them, so that
 * they are otherwise estimated. A piece without masses weighs 1 in all, and any other missing attribute is 0.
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
    normals: pieces.every((piece) => piece.normals)
      ? concatenate(
          Float32Array,
          pieces.flatMap((piece) => piece.normals ?? []),
        )
      : undefined,
    pointAttributes: joinAttributes(
      pieces.map((piece) => piece.pointAttributes),
      points,
    ),
    faceAttributes: joinAttributes(
      pieces.map((piece) => piece.faceAttributes),
      faces,
    ),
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

function concatenate<Values extends Float64Array | Float32Array | Uint32Array>(
  Type: new (length: number) => Values,
  arrays: readonly ArrayLike<number>[],
): Values {
  const joined = new Type(sum(arrays.map((array) => array.length)));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}

/** Each array indexes a list of its own, and `counts` are the lengths of those lists. */
function joinIndices(arrays: readonly Uint32Array[], counts: readonly number[]): Uint32Array {
  const shifted = arrays.map((array, piece) => {
    const start = sum(counts.slice(0, piece));
    return array.map((index) => index + start);
  });
  return concatenate(Uint32Array, shifted);
}

function joinAttributes(all: readonly (Attributes | undefined)[], counts: readonly number[]): Attributes | undefined {
  const maps = all.map((attributes) => new Map(Object.entries(attributes ?? {})));
  const names = new Set(maps.flatMap((map) => [...map.keys()]));
  if (!maps.every((map) => map.has('area'))) names.delete('area');
  if (names.size === 0) return undefined;
  const column = (name: string): Float32Array[] =>
    maps.map(
      (map, piece) => map.get(name) ?? new Float32Array(counts[piece]).fill(name === 'mass' ? 1 / counts[piece] : 0),
    );
  return Object.fromEntries([...names].map((name) => [name, concatenate(Float32Array, column(name))]));
}
