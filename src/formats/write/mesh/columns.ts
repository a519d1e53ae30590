import { isShown, scalarsOf } from '../../../geometry/attributes.ts';
import type { Attribute, Domain, Geometry } from '../../../geometry/geometry.ts';
import { srgbOf } from '../../../geometry/material.ts';

/** One number of an attribute, for each element. */
export interface Column {
  readonly name: string;
  at(element: number): number;
}

const SUFFIXES: Partial<Record<Attribute['role'], string>> = { colour: 'rgba', uv: 'uv' };

/** The attributes of one number first. A wider one has a column for each, as `offset_x`. */
export function columnsOf(
  geometry: Geometry,
  domain: Domain,
  except: readonly (Float32Array | undefined)[] = [],
): Column[] {
  const wide = geometry.attributes.filter(
    (each) => each.domain === domain && each.width > 1 && isShown(each) && !except.includes(each.values),
  );
  return [...scalarsOf(geometry, domain), ...wide].flatMap(({ name, role, width, values }) =>
    Array.from({ length: width }, (_, n) => {
      const suffix = width > 4 ? n : ((SUFFIXES[role] ?? 'xyzw')[n] ?? 'w');
      return {
        name: width === 1 ? name : name === 'normal' ? `n${suffix}` : `${name}_${suffix}`,
        at: (element: number) => values[width * element + n],
      };
    }),
  );
}

export function coloursOf({ attributes }: Geometry, domain: Domain): Attribute | undefined {
  return attributes.find(
    (each) => each.domain === domain && each.role === 'colour' && each.width >= 3 && isShown(each),
  );
}

/** Red, green and blue of each element, in sRGB. */
export function colourBytes({ values, width }: Attribute): Uint8ClampedArray {
  const bytes = new Uint8ClampedArray((3 * values.length) / width);
  for (let from = 0, to = 0; from < values.length; from += width) {
    for (let n = 0; n < 3; n++) bytes[to++] = 255 * srgbOf(values[from + n]);
  }
  return bytes;
}
