import { attribute, normalsOf, scalarsOf, withAttributes } from '../../src/geometry/attributes.ts';

/** The geometry with its normals and scalar attributes at hand by name. */
export function columnsOf(geometry) {
  const byName = (domain) => Object.fromEntries(scalarsOf(geometry, domain).map(({ name, values }) => [name, values]));
  return { ...geometry, normals: normalsOf(geometry), ofPoints: byName('point'), ofFaces: byName('face') };
}

/** The geometry with these point attributes. `normal` has three numbers for each point. */
export function withColumns(geometry, columns) {
  const given = Object.entries(columns).filter(([, values]) => values);
  return withAttributes(
    geometry,
    ...given.map(([name, values]) => attribute('point', name, values, name === 'normal' ? 3 : 1)),
  );
}
