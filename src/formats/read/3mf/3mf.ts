import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { createGeometry } from '../../../geometry/geometry.ts';
import { parseDecimal } from '../decimal.ts';
import { List } from '../list.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, coordinateFault, indexFault, isCoordinate, quoted } from '../refusals.ts';
import type { Affine } from '../scene/affine.ts';
import { flatten, shapeOf, type SceneNode, type Shape } from '../scene/flatten.ts';
import { pathFrom, unescapeUri } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import { openZip, type ZipEntry } from '../scene/zip.ts';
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

  async function partAt(key: string): Promise<ModelPart> {
    let part = parts.get(key);
    if (part) return part;
    const entry = entries.get(key);
    if (!entry) throw new InputError(`the archive lacks the model ${quoted(key)}`);
    part = await readPart(entry, task.part(0, 0.8));
    parts.set(key, part);
    for (const component of part.components) references.push(component);
    checkLimit(references.length, 'nodes');
    return part;
  }

  const root = await partAt(await rootKey(entries, task));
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

async function rootKey(entries: ReadonlyMap<string, ZipEntry>, task: Task): Promise<string> {
  let target: string | undefined;
  const visit = (tag: Tag): void => {
    if (tag.name === 'Relationship' && tag.attribute('Type')?.endsWith('/3dmodel')) target ??= tag.attribute('Target');
  };
  const relationships = entries.get('_rels/.rels');
  if (relationships) await scanEntry(relationships, visit, task.part(0, 0));
  return keyOf(target ?? '3D/3dmodel.model');
}

async function scanEntry(entry: ZipEntry, visit: (tag: Tag) => void, task: Task): Promise<void> {
  const content = await entry.unpack();
  try {
    await scanXml(content, visit, task);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${quoted(entry.name)}, ${error.message}`) : error;
  }
}

async function readPart(entry: ZipEntry, task: Task): Promise<ModelPart> {
  const part: ModelPart = { unit: 'millimeter', objects: new Map(), items: [], components: [] };
  let object = { shapes: [] as Shape[], children: [] as SceneNode[] };
  let mesh = emptyMesh();

  function reference(tag: Tag, list: Reference[]): Reference {
    const key = keyOf(tag.attribute('path') ?? entry.name);
    const made = { part: key, id: tag.attribute('objectid')?.trim() ?? '', matrix: transformOf(tag), children: [] };
    checkLimit(list.push(made), 'nodes');
    return made;
  }

  function addCorner(tag: Tag, name: string, list: List<Uint32Array>): void {
    const index = numberOf(tag, name);
    const count = mesh.positions.length / 3;
    if (index >>> 0 !== index || index >= count) throw new InputError(indexFault(index, count));
    list.push(index);
  }

  function visit(tag: Tag): void {
    switch (tag.name) {
      case 'vertex':
        // A slice stack has vertices too, which are flat and lie outside any mesh.
        if (!mesh.open) break;
        for (const axis of ['x', 'y', 'z']) {
          const value = numberOf(tag, axis);
          if (!isCoordinate(value)) throw new InputError(coordinateFault(value));
          mesh.positions.push(value);
        }
        checkLimit(mesh.positions.length / 3, 'points');
        break;
      case 'triangle':
        for (const name of ['v1', 'v2', 'v3']) addCorner(tag, name, mesh.triangles);
        checkLimit(mesh.triangles.length / 3, 'triangles');
        break;
      case 'beam':
        for (const name of ['v1', 'v2']) addCorner(tag, name, mesh.segments);
        checkLimit(mesh.segments.length / 2, 'segments');
        break;
      case 'mesh':
        mesh.open = true;
        break;
      case '/mesh': {
        const [positions, triangles, segments] = [
          mesh.positions.finish(),
          mesh.triangles.finish(),
          mesh.segments.finish(),
        ];
        if (positions.length > 0) object.shapes.push(shapeOf(createGeometry({ positions, triangles, segments })));
        mesh = emptyMesh();
        break;
      }
      case 'object': {
        const id = tag.attribute('id')?.trim() ?? '';
        const name = tag.attribute('name') || `object ${id}`;
        // Slicers mark their modifiers and cut-outs as "other".
        const type = tag.attribute('type') ?? 'model';
        const leftOut = /^(support|solidsupport|other)$/.test(type);
        if (leftOut) task.note(`Left out ${quoted(name)}, whose type is "${type}"`);
        object = { shapes: [], children: [] };
        checkLimit(part.objects.set(id, leftOut ? {} : { name, ...object }).size, 'nodes');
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

  await scanEntry(entry, visit, task);
  return part;
}

interface OpenMesh {
  open: boolean;
  readonly positions: List<Float64Array>;
  readonly triangles: List<Uint32Array>;
  readonly segments: List<Uint32Array>;
}

function emptyMesh(): OpenMesh {
  return {
    open: false,
    positions: new List(Float64Array, 0),
    triangles: new List(Uint32Array, 0),
    segments: new List(Uint32Array, 0),
  };
}

function numberOf(tag: Tag, name: string): number {
  const text = tag.attribute(name)?.trim();
  if (!text) throw new InputError(`a ${tag.name} has no "${name}"`);
  const value = Number(text);
  if (!Number.isNaN(value)) return value;
  const rare = parseDecimal(text);
  if (rare === undefined) throw new InputError(`${quoted(text)} is not a number`);
  return rare;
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
