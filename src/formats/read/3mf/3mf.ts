import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import { parseDecimal } from '../decimal.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, quoted } from '../refusals.ts';
import type { Affine } from '../scene/affine.ts';
import { flatten, type SceneNode, type Shape } from '../scene/flatten.ts';
import { pathFrom, unescapeUri } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import { openZip, type ZipEntry } from '../scene/zip.ts';
import { Meshes } from './meshes.ts';
import { scanXml, type Tag } from './xml.ts';

/** A build item or a component. `children` receives the object once every part of the archive is read. */
interface Reference extends SceneNode {
  readonly part: string;
  readonly id: string;
  readonly children: SceneNode[];
}

interface ModelPart {
  unit: string;
  readonly objects: Map<string, SceneNode>;
  readonly items: Reference[];
  readonly components: Reference[];
}

export async function read3mf(bytes: Uint8Array, { task }: ReadContext): Promise<Model> {
  const entries = new Map(openZip(bytes, new Allowance(bytes.length), task).map((entry) => [keyOf(entry.name), entry]));
  const parts = new Map<string, ModelPart>();
  const references: Reference[] = [];
  const scan = entryScanner(limits.freeTags + bytes.length);

  async function partAt(key: string): Promise<ModelPart> {
    let part = parts.get(key);
    if (part) return part;
    const entry = entries.get(key);
    if (!entry) throw new InputError(`the archive lacks the model ${quoted(key)}`);
    part = await readPart(entry, scan, task.part(0, 0.8));
    parts.set(key, part);
    for (const component of part.components) references.push(component);
    checkLimit(references.length, 'nodes');
    return part;
  }

  const root = await partAt(await rootKey(entries, scan, task));
  for (const item of root.items) references.push(item);
  for (const { part, id, children } of references) {
    const object = (await partAt(part)).objects.get(id);
    if (!object) throw new InputError(`it refers to the object ${quoted(id)}, which ${quoted(part)} lacks`);
    children.push(object);
  }
  if (root.items.length === 0) throw new InputError('it holds no geometry: its build has no items');
  if (root.unit !== 'millimeter') task.note(`The 3MF file's unit is the ${quoted(root.unit)}, and is kept`);
  return { geometry: await flatten({ children: root.items }, task.part(0.8, 1)), up: 'z' };
}

/** Names in the archive are URIs, and their case does not count. */
function keyOf(name: string): string {
  return pathFrom('', unescapeUri(name)).toLowerCase();
}

async function rootKey(entries: ReadonlyMap<string, ZipEntry>, scan: ScanEntry, task: Task): Promise<string> {
  let target: string | undefined;
  const visit = (tag: Tag): void => {
    if (tag.name === 'Relationship' && tag.attribute('Type')?.endsWith('/3dmodel')) target ??= tag.attribute('Target');
  };
  const relationships = entries.get('_rels/.rels');
  if (relationships) await scan(relationships, visit, task.part(0, 0));
  return keyOf(target ?? '3D/3dmodel.model');
}

type ScanEntry = (entry: ZipEntry, visit: (tag: Tag) => void, task: Task) => Promise<void>;

/** Time goes by tags, not bytes, so all the entries that it scans may have `mostTags` between them. */
function entryScanner(mostTags: number): ScanEntry {
  let tags = 0;
  return async (entry, visit, task) => {
    const content = await entry.unpack();
    const count = (tag: Tag): void => {
      if (++tags <= mostTags) return visit(tag);
      throw new InputError(`it has more than the limit of ${formatCount(mostTags)} tags for a file of its size`);
    };
    try {
      await scanXml(content, count, task);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${quoted(entry.name)}, ${error.message}`) : error;
    }
  };
}

async function readPart(entry: ZipEntry, scan: ScanEntry, task: Task): Promise<ModelPart> {
  const part: ModelPart = { unit: 'millimeter', objects: new Map(), items: [], components: [] };
  let object = { shapes: [] as Shape[], children: [] as SceneNode[] };
  const meshes = new Meshes();
  const leftOut = { first: '', count: 0 };

  function reference(tag: Tag, list: Reference[]): Reference {
    const key = keyOf(tag.attribute('path') ?? entry.name);
    const made = { part: key, id: tag.attribute('objectid')?.trim() ?? '', matrix: transformOf(tag), children: [] };
    checkLimit(list.push(made), 'nodes');
    return made;
  }

  function visit(tag: Tag): void {
    switch (tag.name) {
      case 'vertex':
        return meshes.addVertex(tag);
      case 'triangle':
        return meshes.addTriangle(tag);
      case 'beam':
        return meshes.addBeam(tag);
      case 'mesh':
        return meshes.begin();
      case '/mesh': {
        const shape = meshes.end();
        if (shape.points > 0) object.shapes.push(shape);
        break;
      }
      case 'object': {
        const id = tag.attribute('id')?.trim() ?? '';
        const name = tag.attribute('name') || `object ${id}`;
        // Slicers mark their modifiers and cut-outs as "other".
        const type = tag.attribute('type') ?? 'model';
        const unwanted = /^(support|solidsupport|other)$/.test(type);
        if (unwanted && leftOut.count++ === 0) leftOut.first = `${quoted(name)}, whose type is "${type}"`;
        object = { shapes: [], children: [] };
        checkLimit(part.objects.set(id, unwanted ? {} : { name, ...object }).size, 'nodes');
        break;
      }
      case 'component':
        object.children.push(reference(tag, part.components));
        break;
      case 'item':
        reference(tag, part.items);
        break;
      case 'model':
        part.unit = tag.attribute('unit') ?? part.unit;
    }
  }

  await scan(entry, visit, task);
  if (leftOut.first)
    task.note(`Left out ${leftOut.first}${leftOut.count > 1 ? `, and ${leftOut.count - 1} more such` : ''}`);
  return part;
}

function transformOf(tag: Tag): Affine | undefined {
  const text = tag.attribute('transform')?.trim();
  if (!text) return undefined;
  const values = text.split(/\s+/, 13).map((word) => parseDecimal(word) ?? NaN);
  if (values.length !== 12 || !values.every(Number.isFinite)) {
    throw new InputError(`the transform ${quoted(text)} is not 12 finite numbers`);
  }
  return values;
}
