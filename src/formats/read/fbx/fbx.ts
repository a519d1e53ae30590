import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, indexFault } from '../refusals.ts';
import { product, scaling } from '../scene/affine.ts';
import { checkNesting, flatten, shapeOf, type SceneNode, type Shape } from '../scene/flatten.ts';
import { narrowText, startsWith } from '../text.ts';
import { parseBinary } from './binary.ts';
import { childOf, propertiesOf, type FbxRecord, type Value } from './record.ts';
import { parseText } from './text.ts';
import { geometricMatrix, placeModel, topPlacement, type Placement } from './transform.ts';

/** Versions 6 and 7, in metres. three's loader is not used: it rounds to float32, needs a DOM and has no limits. */
export async function readFbx(bytes: Uint8Array, { task }: ReadContext): Promise<Model> {
  const children = startsWith(bytes, 'Kaydara FBX Binary') ? parseBinary(bytes, task) : parseText(narrowText(bytes));
  const file: FbxRecord = { name: '', place: () => '', values: [], children };
  const objects = childOf(file, 'Objects');
  if (!objects) throw new InputError('it holds no geometry: it has no "Objects", as FBX 6 and 7 do');
  const settings = propertiesOf(childOf(file, 'GlobalSettings') ?? childOf(objects, 'GlobalSettings'));
  const centimetres = settings.get('UnitScaleFactor')?.[0] ?? 1;
  if (!(centimetres > 0 && centimetres < Infinity)) throw new InputError(`its UnitScaleFactor is ${centimetres}`);
  if (centimetres !== 100) task.note(`The FBX file's unit of ${centimetres} cm is converted to metres`);
  const metres = centimetres / 100;
  const scene = { matrix: scaling([metres, metres, metres]), children: await placeModels(file, objects, task) };
  return { geometry: await flatten(scene, task), up: settings.get('UpAxis')?.[0] === 2 ? 'z' : 'y' };
}

/** A flat list, since a child's transform depends on more than its parent's matrix. */
async function placeModels(file: FbxRecord, objects: FbxRecord, task: Task): Promise<SceneNode[]> {
  const byId = new Map(objects.children.map((record) => [String(record.values[0]), record]));
  const parents = new Map<FbxRecord, FbxRecord>();
  const meshes = new Map<FbxRecord, FbxRecord>();
  const connections = childOf(file, 'Connections');
  if (!connections) throw new InputError('the file is truncated: it has no "Connections"');
  for (const { values } of connections.children) {
    const [child, parent] = [byId.get(String(values[1])), byId.get(String(values[2]))];
    if (values[0] !== 'OO' || !child || parent?.name !== 'Model') continue;
    if (child.name === 'Model') parents.set(child, parent);
    else if (child.name === 'Geometry') meshes.set(parent, child);
  }

  const types = childOf(file, 'Definitions')?.children.find(({ values }) => values[0] === 'Model');
  const defaults = propertiesOf(childOf(types, 'PropertyTemplate'));
  const ownProperties = (model: FbxRecord): ((name: string) => number[] | undefined) => {
    const own = propertiesOf(model);
    return (name) => own.get(name) ?? defaults.get(name);
  };
  const placements = new Map<FbxRecord, Placement>();

  function placementOf(model: FbxRecord | undefined, depth: number): Placement {
    if (!model) return topPlacement;
    checkNesting(depth);
    const placement =
      placements.get(model) ?? placeModel(ownProperties(model), placementOf(parents.get(model), depth + 1));
    placements.set(model, placement);
    return placement;
  }

  const shapes = new Map<FbxRecord, Shape[]>();
  const nodes: SceneNode[] = [];
  let freeForm = false;
  for (const model of objects.children.filter(({ name }) => name === 'Model')) {
    // In version 6 a model holds its own mesh.
    const mesh = meshes.get(model) ?? model;
    freeForm ||= /nurb|patch/i.test(String(model.values.at(-1)));
    if (!shapes.has(mesh)) shapes.set(mesh, await shapesOf(mesh, task));
    if (shapes.get(mesh)?.length === 0) continue;
    const matrix = product(placementOf(model, 0).world, geometricMatrix(ownProperties(model)));
    checkLimit(nodes.push({ name: nameOf(model.values), matrix, shapes: shapes.get(mesh) }), 'nodes');
  }
  if (freeForm) task.warn('The free-form (NURBS) shapes of the FBX file are left out: export them as polygons');
  return nodes;
}

function nameOf(values: readonly Value[]): string {
  return String(values.at(-2) ?? '').replace(/^Model::/, '');
}

/** Version 6 gives the numbers of a binary array one by one. */
async function numbersOf(record: FbxRecord): Promise<Float64Array> {
  return record.numbers ? record.numbers() : Float64Array.from(record.values, Number);
}

async function shapesOf(record: FbxRecord, task: Task): Promise<Shape[]> {
  const isLine = childOf(record, 'PointsIndex') !== undefined;
  const points = childOf(record, isLine ? 'Points' : 'Vertices');
  const lists = childOf(record, isLine ? 'PointsIndex' : 'PolygonVertexIndex');
  if (!points) return [];
  const mesh = new MeshBuilder();
  mesh.positions.adopt(await numbersOf(points));
  const count = mesh.pointCount;
  if (count === 0) return [];
  if (!Number.isInteger(count)) throw new InputError(`${points.place()}: the coordinates do not come in threes`);
  const corners = lists ? await numbersOf(lists) : new Float64Array(0);
  let start = 0;
  for (let i = 0; i < corners.length; i++) {
    // The last corner of each face is stored as −index − 1.
    const last = corners[i] < 0 || i === corners.length - 1;
    const index = corners[i] < 0 ? (corners[i] = -corners[i] - 1) : corners[i];
    if (index >>> 0 !== index || index >= count) throw new InputError(`${lists?.place()}: ${indexFault(index, count)}`);
    if (!last) continue;
    if (isLine || i - start === 1) mesh.addPolyline(corners.subarray(start), i + 1 - start);
    else mesh.addFace(corners, i + 1 - start, start);
    start = i + 1;
  }
  return [shapeOf(await mesh.finish(task))];
}
