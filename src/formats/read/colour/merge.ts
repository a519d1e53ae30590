import { attribute, valuesOf, withAttributes } from '../../../geometry/attributes.ts';
import { countIn, isCloud, type Attribute, type Domain, type Geometry } from '../../../geometry/geometry.ts';
import type { Material } from '../../../geometry/material.ts';
import { determinant } from '../scene/affine.ts';
import type { Instance } from '../scene/flatten.ts';
import { plainLook } from './look.ts';

/** Gives `whole`, which holds the instances end to end, their materials, texture coordinates and colours. */
export function withColoursOf(instances: readonly Instance[], whole: Geometry): Geometry {
  const merged = [merge(instances, whole, 'uv', 0), merge(instances, whole, 'colour', 1)].filter((each) => !!each);
  if (!instances.some(({ geometry }) => geometry.materials)) return withAttributes(whole, ...merged);
  const indices = new Map<Material, number>();
  const ofFace = new Float32Array(countIn(whole, 'face'));
  let at = 0;
  for (const { geometry } of instances) {
    const count = countIn(geometry, 'face');
    if (count === 0) continue;
    const renumbered = (geometry.materials ?? [plainLook.material]).map((material) => {
      if (!indices.has(material)) indices.set(material, indices.size);
      return indices.get(material) as number;
    });
    const own = valuesOf(geometry, 'face', 'material');
    for (let face = 0; face < count; face++) ofFace[at++] = renumbered[own ? own[face] : 0];
  }
  return withAttributes({ ...whole, materials: [...indices.keys()] }, attribute('face', 'material', ofFace), ...merged);
}

/** In the domain that all instances share, and otherwise on corners, which can hold any. */
function merge(instances: readonly Instance[], whole: Geometry, name: string, missing: number): Attribute | undefined {
  const owns = instances.map(({ geometry }) => geometry.attributes.find((each) => each.name === name));
  const given = owns.filter((own) => !!own);
  if (given.length === 0) return undefined;
  const domain: Domain = given.every((own) => own.domain === given[0].domain) ? given[0].domain : 'corner';
  if (domain !== 'point' && isCloud(whole)) return undefined;
  const width = given.reduce((most, own) => Math.max(most, own.width), 0);
  const values = new Float32Array(width * countIn(whole, domain)).fill(missing);
  let start = 0;
  for (const [i, { geometry, matrix }] of instances.entries()) {
    const own = owns[i];
    const count = countIn(geometry, domain);
    // `flatten` swaps the last two corners of a mirrored face.
    const swapped = domain === 'corner' && determinant(matrix) < 0;
    if (own?.domain === domain && own.width === width && !swapped) values.set(own.values, width * start);
    else if (own) {
      for (let to = 0; to < count; to++) {
        const at = swapped && to % 3 > 0 ? to + 3 - 2 * (to % 3) : to;
        const from = own.domain === domain ? at : own.domain === 'point' ? geometry.triangles[at] : Math.floor(at / 3);
        for (let k = 0; k < own.width; k++) values[width * (start + to) + k] = own.values[own.width * from + k];
      }
    }
    start += count;
  }
  return attribute(domain, name, values, width);
}
