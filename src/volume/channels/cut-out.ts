import { mendable } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { interpolate } from '../../geometry/interpolate.ts';
import type { Material, Texture } from '../../geometry/material.ts';
import { select, withoutLoosePoints } from '../../geometry/select.ts';
import { cornersOf, paintOf } from './base-colour.ts';
import { bisector, CORNER, DROP, KEEP, middleOf, SPLIT, type Judge } from './bisect.ts';
import { alphaOf, wrapped } from './texels.ts';

const KEEP_WHOLE = { parameter: 'cutOut', value: false, effect: 'keeps the faces whole' };

/** The geometry without what its materials' alpha removes. Faces are split along the edge of that, into pieces as small as `finest`. */
export async function cutOut(geometry: Geometry, finest: number, task: Task): Promise<Geometry> {
  const { materials, ofFace, uv, tint } = paintOf(geometry);
  if (!ofFace) return geometry;
  const masked = indicesWhere(ofFace.length, (face) => materials[ofFace[face]]?.cutOff !== undefined);
  const spots = cornersOf(masked);
  const places = uv ? interpolate(geometry, uv, spots) : undefined;
  const tints = tint?.width === 4 ? interpolate(geometry, tint, spots) : undefined;
  const masks = new Map<Material, Mask>();

  const corners: number[] = [];
  const sources: number[] = [];
  const isCut = new Uint8Array(ofFace.length);
  const bisect = bisector(geometry.positions, geometry.triangles, finest, corners);
  for (const [n, face] of masked.entries()) {
    const material = materials[ofFace[face]];
    if (!masks.has(material)) masks.set(material, new Mask(material, Boolean(places)));
    const alphas = [3, 7, 11].map((at) => tints?.[12 * n + at] ?? 1);
    const judge = masks.get(material)!.judge(places?.subarray(6 * n, 6 * n + 6) ?? new Float32Array(6), alphas);
    isCut[face] = Number(!bisect(face, judge));
    while (sources.length < corners.length / (3 * CORNER)) sources.push(face);
    if (sources.length > limits.triangles / 4)
      throw mendable(
        `Cutting out by alpha is past the limit of ${formatCount(limits.triangles / 4)} pieces`,
        KEEP_WHOLE,
      );
    if (n % 64 === 0) await task.pause();
  }
  const whole = indicesWhere(isCut.length, (face) => isCut[face] === 0);
  if (whole.length === isCut.length) return geometry;
  if (whole.length + sources.length + geometry.segments.length === 0)
    throw mendable("The materials' alpha cuts out every face", KEEP_WHOLE);
  task.note(`Cut out what alpha removes from ${formatCount(isCut.length - whole.length)} faces`, KEEP_WHOLE);
  return withoutLoosePoints(withPieces(geometry, whole, sources, corners));
}

/** The whole faces, then the pieces, each with three points of its own. Repair welds them. */
function withPieces(geometry: Geometry, whole: Uint32Array, sources: number[], corners: number[]): Geometry {
  const faces = new Uint32Array(whole.length + sources.length);
  faces.set(whole);
  faces.set(sources, whole.length);
  const kept = select(geometry, { faces });
  const count = 3 * sources.length;
  const spots = { elements: new Uint32Array(count), shares: new Float32Array(2 * count) };
  const first = geometry.positions.length / 3;
  const positions = new Float64Array(3 * (first + count));
  positions.set(geometry.positions);
  for (let corner = 0; corner < count; corner++) {
    for (let k = 0; k < 3; k++) positions[3 * (first + corner) + k] = corners[CORNER * corner + k];
    for (let k = 0; k < 2; k++) spots.shares[2 * corner + k] = corners[CORNER * corner + 3 + k];
    spots.elements[corner] = sources[Math.floor(corner / 3)];
    kept.triangles[3 * whole.length + corner] = first + corner;
  }
  const attributes = kept.attributes.map((each, index) => {
    if (each.domain !== 'point' && each.domain !== 'corner') return each;
    const before = each.width * (each.domain === 'point' ? first : 3 * whole.length);
    const values = new Float32Array(before + each.width * count);
    values.set(each.values.subarray(0, before));
    values.set(interpolate(geometry, geometry.attributes[index], spots), before);
    return { ...each, values };
  });
  return { ...kept, positions, attributes };
}

/** Where a material is cut out. */
class Mask {
  /** The least product of the texture's and the corners' alpha that stays. */
  private readonly least: number;
  private readonly texture?: Texture;
  /** A summed-area table of the texels that stay under opaque corners, with a row and a column of zeros first. */
  private readonly sums: Int32Array;

  constructor({ colour, cutOff = 0, texture }: Material, mapped: boolean) {
    this.least = cutOff > 0 ? cutOff / colour[3] : 0;
    this.texture = mapped ? texture : undefined;
    const { width = 0, height = 0, texels = [] } = this.texture?.image ?? {};
    const sums = (this.sums = new Int32Array((width + 1) * (height + 1)));
    for (let y = 0; y < height; y++) {
      for (let x = 0, row = 0, at = (y + 1) * (width + 1) + 1; x < width; x++, at++) {
        if (texels[4 * (y * width + x) + 3] / 255 >= this.least) row++;
        sums[at] = sums[at - width - 1] + row;
      }
    }
  }

  /** For a face with this u and v, and this alpha, at each corner. */
  judge(uv: Float32Array, alphas: readonly number[]): Judge {
    const { least, texture } = this;
    const opaque = Math.min(...alphas) >= 1;
    const along = (k: number, p: number, q: number): number =>
      uv[k] + p * (uv[2 + k] - uv[k]) + q * (uv[4 + k] - uv[k]);
    const alphaAt = (p: number, q: number): number =>
      alphas[0] + p * (alphas[1] - alphas[0]) + q * (alphas[2] - alphas[0]);
    return (corners, a, b, c, small) => {
      if (small) {
        // Unfiltered, as a mean would fall below the cut-off and lose thin twigs and wires altogether.
        const [p, q] = [middleOf(corners, a, b, c, 3), middleOf(corners, a, b, c, 4)];
        return alphaAt(p, q) * (texture ? alphaOf(texture, along(0, p, q), along(1, p, q)) : 1) >= least ? KEEP : DROP;
      }
      const rangeOf = (value: (p: number, q: number) => number): [number, number] => {
        const values = [a, b, c].map((corner) => value(corners[corner + 3], corners[corner + 4]));
        return [Math.min(...values), Math.max(...values)];
      };
      if (!texture) {
        const [low, high] = rangeOf(alphaAt);
        return low >= least ? KEEP : high < least ? DROP : SPLIT;
      }
      const verdict = this.over(
        this.texelsOf(
          rangeOf((p, q) => along(0, p, q)),
          0,
        ),
        this.texelsOf(
          rangeOf((p, q) => along(1, p, q)),
          1,
        ),
      );
      return verdict === KEEP && !opaque ? SPLIT : verdict;
    };
  }

  /** The columns or rows, from and up to, that a range of u or v lies within. It is all of them where the range crosses a seam. */
  private texelsOf([low, high]: [number, number], axis: number): [number, number] {
    const { image, wrap } = this.texture!;
    const side = axis ? image.height : image.width;
    const first = Math.floor(low * side);
    const last = Math.max(Math.ceil(high * side) - 1, first);
    if (wrap[axis] !== 'clamp' && Math.floor(first / side) !== Math.floor(last / side)) return [0, side];
    const ends = [wrapped(first, side, wrap[axis]), wrapped(last, side, wrap[axis])];
    return [Math.min(...ends), Math.max(...ends) + 1];
  }

  private over([left, right]: [number, number], [top, bottom]: [number, number]): number {
    const { sums } = this;
    const row = this.texture!.image.width + 1;
    const count =
      sums[bottom * row + right] - sums[bottom * row + left] - sums[top * row + right] + sums[top * row + left];
    return count === 0 ? DROP : count === (right - left) * (bottom - top) ? KEEP : SPLIT;
  }
}
