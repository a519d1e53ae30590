import { InputError } from '../core/errors.ts';
import { attribute, withAttributes } from './attributes.ts';
import { isCloud, type Geometry } from './geometry.ts';
import { distance, faceNormal } from './measure.ts';
import { listNames, matches, partsOf } from './parts.ts';

/**
 * Gives the parts that match `pattern` this mass in all, shared by area, or by length where they are only curves.
 * In the pattern `*` stands for any text, and an empty pattern takes the whole geometry.
 */
export function setMass(geometry: Geometry, pattern: string, mass: number): Geometry {
  if (!Number.isFinite(Math.fround(mass))) throw new InputError(`A mass of ${mass} is too large`);
  if (isCloud(geometry)) {
    if (pattern !== '')
      throw new InputError(`Points have no parts: set the mass of "${pattern}" before Sample Surface`);
    const count = geometry.positions.length / 3;
    const masses = new Float32Array(count).fill(mass / count);
    return withAttributes(geometry, attribute('point', 'mass', masses));
  }

  const { positions, triangles, segments } = geometry;
  const parts = partsOf(geometry);
  const chosen = parts.names.map((name) => pattern === '' || name === pattern || matches(name, pattern));
  if (!chosen.includes(true)) throw new InputError(`No part is named "${pattern}"; ${listNames(parts.names)}`);

  const areas = new Float64Array(chosen.length);
  const lengths = new Float64Array(chosen.length);
  const normal = new Float64Array(3);
  parts.ofTriangle.forEach((part, face) => {
    if (chosen[part]) areas[part] += faceNormal(positions, triangles, face, normal);
  });
  parts.ofSegment.forEach((part, segment) => {
    if (chosen[part]) lengths[part] += distance(positions, segments[2 * segment], segments[2 * segment + 1]);
  });
  const sizes = areas.some((area) => area > 0) ? areas : lengths;
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  const masses = chosen.map((yes, part) => (yes ? (mass * sizes[part]) / total : (parts.masses?.[part] ?? NaN)));
  return { ...geometry, parts: { ...parts, masses } };
}
