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
  /** The file that it embeds. */
  readonly content?: () => Uint8Array | undefined;
}

/** The names of the records under which anything of use can lie, by what they are for, and then those of their arrays. */
const NAMES = {
  shape: [
    'Objects Connections GlobalSettings Definitions ObjectType PropertyTemplate Geometry Model Properties70 Properties60 P ' +
      'Property C Connect Deformer DeformPercent AnimationStack AnimationLayer FBXHeaderExtension Creator OtherFlags TCDefinition',
    'Vertices PolygonVertexIndex Points PointsIndex Indexes Weights Transform TransformLink FullWeights',
  ],
  colour: [
    'Material Texture LayeredTexture Video FileName Filename RelativeFilename Content LayerElementUV LayerElementColor ' +
      'LayerElementMaterial MappingInformationType ReferenceInformationType Name',
    'UV UVIndex Colors ColorIndex Materials',
  ],
  motion: [
    'AnimationCurveNode AnimationCurve Takes Take',
    'KeyTime KeyValueFloat KeyAttrFlags KeyAttrDataFloat KeyAttrRefCount',
  ],
};

/** The records to keep. All others, such as normals, are skipped unread. */
export type Wanted = ReadonlyMap<string, 'record' | 'array'>;

export function wantedFor(purposes: Readonly<Record<keyof typeof NAMES, boolean>>): Wanted {
  const wanted = new Map<string, 'record' | 'array'>();
  for (const [purpose, [records, arrays]] of Object.entries(NAMES)) {
    if (!purposes[purpose as keyof typeof NAMES]) continue;
    for (const name of records.split(' ')) wanted.set(name, 'record');
    for (const name of arrays.split(' ')) wanted.set(name, 'array');
  }
  return wanted;
}

/** Of a record's child, and empty without one. Version 6 gives the numbers of a binary array one by one. */
export async function numbersOf(record: FbxRecord | undefined, name: string): Promise<Float64Array> {
  const child = childOf(record, name);
  return child?.numbers ? child.numbers() : Float64Array.from(child?.values ?? [], Number);
}

export function textOf(record: FbxRecord | undefined, name: string): string {
  return String(childOf(record, name)?.values[0] ?? '');
}

/** An object's values end with `Class::name` and its subclass. */
export function nameOf({ values }: FbxRecord): string {
  return String(values.at(-2) ?? '').replace(/^\w*::/, '');
}

export function childOf(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((child) => child.name === name);
}

/** The values of a record's properties, by name. */
export function statedProperties(record: FbxRecord | undefined): Map<Value, readonly Value[]> {
  const list = childOf(record, 'Properties70') ?? childOf(record, 'Properties60');
  // The name is followed by three words on its type in version 7, and two in version 6.
  return new Map(list?.children.map(({ name, values }) => [values[0], values.slice(name === 'P' ? 4 : 3)]));
}

/** Gives the numbers of a property. */
export type Property = (name: string) => number[] | undefined;

export function propertiesOf(record: FbxRecord | undefined, otherwise?: Property): Property {
  const stated = statedProperties(record);
  return (name) => stated.get(name)?.map(Number) ?? otherwise?.(name);
}
