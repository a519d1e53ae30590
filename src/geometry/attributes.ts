import type { Attribute, Domain, Geometry, Role } from './geometry.ts';

/** These names mean the same in every file and node. */
const ROLES = new Map<string, Role>([
  ['normal', 'normal'],
  ['colour', 'colour'],
  ['uv', 'uv'],
  ['material', 'id'],
  ['inside', 'id'],
  ['area', 'area'],
  ['mass', 'mass'],
]);

/** Its role follows from its name, if it is as wide as that role needs. */
export function attribute(domain: Domain, name: string, values: Float32Array, width = 1): Attribute {
  const role = ROLES.get(name) ?? 'value';
  const isVector = role === 'normal' || role === 'colour' || role === 'uv';
  return { name, domain, role: isVector === width > 1 ? role : 'value', width, values };
}

export function attributeOf({ attributes }: Geometry, domain: Domain, name: string): Attribute | undefined {
  return attributes.find((each) => each.domain === domain && each.name === name);
}

export function valuesOf(geometry: Geometry, domain: Domain, name: string): Float32Array | undefined {
  return attributeOf(geometry, domain, name)?.values;
}

/** x, y and z for each point. */
export function normalsOf({ attributes }: Geometry): Float32Array | undefined {
  return attributes.find(({ domain, role }) => domain === 'point' && role === 'normal')?.values;
}

/** Each goes last, in place of any by its name. */
export function withAttributes(geometry: Geometry, ...added: readonly Attribute[]): Geometry {
  const isReplaced = ({ domain, name }: Attribute): boolean =>
    added.some((other) => other.domain === domain && other.name === name);
  return { ...geometry, attributes: [...geometry.attributes.filter((each) => !isReplaced(each)), ...added] };
}

export function isShown({ name }: Attribute): boolean {
  return !name.startsWith('.');
}

/** The attributes of a domain that hold one number each and are for people to see, such as the columns of a table. */
export function scalarsOf({ attributes }: Geometry, domain: Domain): Attribute[] {
  return attributes.filter((each) => each.domain === domain && each.width === 1 && isShown(each));
}
