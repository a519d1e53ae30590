/** Text, a number, or an identifier, which is kept as its digits because a float64 may not hold it. */
export type Value = string | number;

/** A node of an FBX file's tree, from text or binary alike. */
export interface FbxRecord {
  readonly name: string;
  /** The line or byte, for messages. */
  readonly place: () => string;
  readonly values: readonly Value[];
  readonly children: readonly FbxRecord[];
  /** Its array, which is only unpacked or parsed when it is asked for. */
  readonly numbers?: () => Promise<Float64Array>;
}

/** The records under which anything of use can lie. Animation, materials, normals and the like are skipped unread. */
const WANTED = new Set([
  'Objects',
  'Connections',
  'GlobalSettings',
  'Definitions',
  'ObjectType',
  'PropertyTemplate',
  'Geometry',
  'Model',
  'Properties70',
  'Properties60',
  'P',
  'Property',
  'C',
  'Connect',
  'Vertices',
  'PolygonVertexIndex',
  'Points',
  'PointsIndex',
]);

export function isWanted(name: string): boolean {
  return WANTED.has(name);
}

export function childOf(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((child) => child.name === name);
}

/** The values of a record's properties, by name. */
export function propertiesOf(record: FbxRecord | undefined): Map<Value, number[]> {
  const list = childOf(record, 'Properties70') ?? childOf(record, 'Properties60');
  // The name is followed by three words on its type in version 7, and two in version 6.
  return new Map(list?.children.map(({ name, values }) => [values[0], values.slice(name === 'P' ? 4 : 3).map(Number)]));
}
