import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, quoted } from '../refusals.ts';
import { product, scaling, type Affine } from '../scene/affine.ts';
import { wantsPose } from '../scene/clips.ts';
import { checkNesting, flatten, shapeOf, type SceneNode, type Shape } from '../scene/flatten.ts';
import { Allowance } from '../scene/unpacking.ts';
import { narrowText, startsWith } from '../text.ts';
import { posedProperties } from './animation.ts';
import { parseBinary } from './binary.ts';
import { Deformers } from './deform.ts';
import { meshOf, type FbxMesh } from './mesh.ts';
import { Objects } from './objects.ts';
import { nameOf, wantedFor, type FbxRecord } from './record.ts';
import { parseText } from './text.ts';
import { geometricMatrix, placeModel, topPlacement, type Placement } from './transform.ts';
import { hiddenTest } from './visibility.ts';

/** Versions 6 and 7, in metres. three's loader is not used: it rounds to float32, needs a DOM and has no limits. */
export async function readFbx(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { task } = context;
  const wanted = wantedFor({ shape: true, colour: !!context.colour, motion: wantsPose(context) });
  const allowance = new Allowance(bytes.length);
  const isBinary = startsWith(bytes, 'Kaydara FBX Binary');
  const objects = new Objects(
    isBinary ? parseBinary(bytes, wanted, allowance, task) : parseText(narrowText(bytes), wanted),
  );
  const centimetres = objects.settings('UnitScaleFactor')?.[0] ?? 1;
  if (!(centimetres > 0 && centimetres < Infinity)) throw new InputError(`its UnitScaleFactor is ${centimetres}`);
  if (centimetres !== 100) task.note(`The FBX file's unit of ${centimetres} cm is converted to metres`);
  const metres = centimetres / 100;
  const scene = { matrix: scaling([metres, metres, metres]), children: await placeModels(objects, allowance, context) };
  return { geometry: await flatten(scene, task, context.frame), up: objects.settings('UpAxis')?.[0] === 2 ? 'z' : 'y' };
}

/** A flat list, since a child's transform depends on more than its parent's matrix. */
async function placeModels(objects: Objects, allowance: Allowance, context: ReadContext): Promise<SceneNode[]> {
  const { task } = context;
  const models = objects.all('Model');
  const parents = new Map(models.flatMap((parent) => objects.under(parent, 'Model').map((child) => [child, parent])));
  const propertiesOf = await posedProperties(objects, context);
  const placements = new Map<FbxRecord, Placement>();

  function placementOf(model: FbxRecord | undefined, depth: number): Placement {
    if (!model) return topPlacement;
    checkNesting(depth);
    const placement =
      placements.get(model) ?? placeModel(propertiesOf(model), placementOf(parents.get(model), depth + 1));
    placements.set(model, placement);
    return placement;
  }

  const worldOf = (model: FbxRecord): Affine => placementOf(model, 0).world;
  const deformers = new Deformers(objects, propertiesOf, worldOf, allowance);
  const paint = context.colour ? (await import('./materials.ts')).painterOf(objects, context) : undefined;
  const meshes = new Map<FbxRecord, { mesh: FbxMesh; shape: Shape; isDeformed: boolean } | undefined>();
  const decoded = { points: 0, triangles: 0 };

  async function sharedOf(record: FbxRecord): Promise<ReturnType<typeof meshes.get>> {
    if (meshes.has(record)) return meshes.get(record);
    const mesh = await meshOf(record, !!paint, task);
    const shared = mesh && {
      mesh,
      shape: shapeOf(mesh.geometry),
      isDeformed: objects.under(record, 'Deformer').length > 0,
    };
    for (const what of ['triangles', 'points'] as const) checkLimit((decoded[what] += shared?.shape[what] ?? 0), what);
    meshes.set(record, shared);
    return shared;
  }

  const nodes: SceneNode[] = [];
  const isHidden = hiddenTest(objects, parents, propertiesOf);
  const hidden: string[] = [];
  let freeForm = false;
  for (const model of models) {
    if (wantsPose(context) && isHidden(model)) continue;
    freeForm ||= /nurb|patch/i.test(String(model.values.at(-1)));
    // In version 6 a model holds its own mesh.
    const shared = await sharedOf(objects.under(model, 'Geometry').at(-1) ?? model);
    if (!shared) continue;
    if (isHidden(model)) hidden.push(nameOf(model));
    const { mesh, shape, isDeformed } = shared;
    const geometric = geometricMatrix(propertiesOf(model));
    const matrix = product(worldOf(model), geometric);
    const load = async (): Promise<Geometry> => {
      const geometry = paint ? await paint(mesh, model) : mesh.geometry;
      return isDeformed ? { ...geometry, positions: await deformers.deform(mesh, geometric, matrix) } : geometry;
    };
    checkLimit(
      nodes.push({ name: nameOf(model), matrix, shapes: [paint || isDeformed ? { ...shape, load } : shape] }),
      'nodes',
    );
  }
  if (freeForm) task.warn('The free-form (NURBS) shapes of the FBX file are left out: export them as polygons');
  if (hidden.length > 0) noteHidden(hidden, task);
  return nodes;
}

/** The saved pose has every object, since saved graphs rely on that. */
function noteHidden([first, ...others]: readonly string[], task: Task): void {
  const subject = others.length > 0 ? `${quoted(first)} and ${others.length} more are` : `${quoted(first)} is`;
  task.note(`${subject} hidden in the FBX file, and read all the same`, {
    parameter: 'exclude',
    effect: 'leaves parts out by name',
  });
}
