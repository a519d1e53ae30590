/** The values of a point that are kept, beside its position and normal. */
export const attributeNames = ['area', 'mass'] as const;

export const positionNames = ['x', 'y', 'z'] as const;
export const normalNames = ['nx', 'ny', 'nz'] as const;

/** Our name for a column or property, from those that tools give it: `Normal_X`, `//X`, `x (mm)`, `scalar_Mass`. */
export function columnName(label: string): string {
  const name = label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\([^()]*\)|\[[^[\]]*\]/g, '')
    .replace(/[^\p{L}\d]/gu, '')
    .replace(/^scalar/, '')
    .replace(/^(position|pos|location|loc|points?|coordinates?|coord|p)(?=[xyz012]$)/, '')
    .replace(/(?<=^[xyz])(position|pos|location|loc|coordinate|coord|value|mm|cm|m)$/, '')
    .replace(/^(normals?|norm)(?=[xyz012]$)/, 'n');
  if (name === 'easting') return 'x';
  if (name === 'northing') return 'y';
  if (name === 'elevation') return 'z';
  // ParaView numbers the components: Points:0, Normals:2.
  return /^(points|normals)\W?[012]$/i.test(label.trim()) ? name.replace(/\d/, (axis) => 'xyz'[Number(axis)]) : name;
}
