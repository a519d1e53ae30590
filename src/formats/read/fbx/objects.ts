import { InputError } from '../../../core/errors.ts';
import { childOf, propertiesOf, type FbxRecord, type Property } from './record.ts';

/** An object that is connected to another, or to one of its properties. */
export interface Link {
  readonly record: FbxRecord;
  readonly property?: string;
}

/** The objects of a file, and how they are connected. */
export class Objects {
  readonly file: FbxRecord;
  readonly settings: Property;
  private readonly records: readonly FbxRecord[];
  private readonly links = new Map<FbxRecord, Link[]>();
  /** Whatever has a connection to it, even from a record that was skipped. */
  private readonly holders = new Set<FbxRecord>();
  private readonly templates = new Map<string, Property>();

  constructor(children: readonly FbxRecord[]) {
    const file = (this.file = { name: '', place: () => '', values: [], children });
    const objects = childOf(file, 'Objects');
    if (!objects) throw new InputError('it holds no geometry: it has no "Objects", as FBX 6 and 7 do');
    const connections = childOf(file, 'Connections');
    if (!connections) throw new InputError('the file is truncated: it has no "Connections"');
    this.records = objects.children;
    this.settings = propertiesOf(childOf(file, 'GlobalSettings') ?? childOf(objects, 'GlobalSettings'));
    const byId = new Map(objects.children.map((record) => [String(record.values[0]), record]));
    for (const { values } of connections.children) {
      const [record, holder] = [byId.get(String(values[1])), byId.get(String(values[2]))];
      if (holder) this.holders.add(holder);
      if (!record || !holder || (values[0] !== 'OO' && values[0] !== 'OP')) continue;
      const link = { record, property: values[0] === 'OP' ? String(values[3]) : undefined };
      if (!this.links.get(holder)?.push(link)) this.links.set(holder, [link]);
    }
    for (const type of childOf(file, 'Definitions')?.children ?? []) {
      this.templates.set(String(type.values[0]), propertiesOf(childOf(type, 'PropertyTemplate')));
    }
  }

  all(name: string): FbxRecord[] {
    return this.records.filter((record) => record.name === name);
  }

  linksTo(holder: FbxRecord): readonly Link[] {
    return this.links.get(holder) ?? [];
  }

  /** The objects of one kind that are connected to `holder` itself, in the file's order. */
  under(holder: FbxRecord, name: string, subclass?: string): FbxRecord[] {
    return this.linksTo(holder)
      .filter(({ record, property }) => property === undefined && record.name === name)
      .map(({ record }) => record)
      .filter(({ values }) => subclass === undefined || values.at(-1) === subclass);
  }

  holdsAnything(record: FbxRecord): boolean {
    return this.holders.has(record);
  }

  /** As saved, or else as the file's template for its kind has them. */
  propertiesOf(record: FbxRecord): Property {
    return propertiesOf(record, this.templates.get(record.name));
  }
}
