import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, quoted } from '../refusals.ts';
import {
  fromMatrix,
  identity,
  product,
  quaternionRotation,
  scaling,
  translation,
  type Affine,
} from '../scene/affine.ts';
import { checkNesting, flatten, type SceneNode, type Shape } from '../scene/flatten.ts';
import { poseOf, type Pose } from './animation.ts';
import { openContainer } from './container.ts';
import { Data } from './data.ts';
import { applySkin, jointMatrices, morph } from './deform.ts';
import { oncePerPlace, type Json } from './json.ts';
import { primitiveShape, type Deform } from './primitive.ts';

/** The extensions that are read, and those that only concern looks. */
const HARMLESS =
  /_(draco_mesh_compression|meshopt_compression|mesh_quantization|mesh_gpu_instancing|node_visibility)$|material|texture|light|technique|animation|audio|xmp|webgl|blend/;

export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const data = new Data(openContainer(bytes), bytes.length, context);
  for (const required of data.root.get('extensionsRequired').items()) {
    const name = required.text();
    if (!HARMLESS.test(name)) context.task.warn(`The glTF file requires ${quoted(name)}, which is not applied`);
  }
  return { geometry: await flatten(await buildScene(data, context), context.task, context.frame), up: 'y' };
}

async function buildScene(data: Data, context: ReadContext): Promise<SceneNode> {
  const { task } = context;
  const { root } = data;
  const paint = context.colour ? (await import('./materials.ts')).painterOf(data, context) : undefined;
  const pose = await poseOf(data, context);
  const nodes = root.get('nodes');
  const places = nodes.items();
  let links = 0;
  const parents = new Map<string, Json>();
  for (const place of places) {
    const below = place.get('children').items();
    checkLimit((links += below.length), 'nodes');
    for (const child of below) parents.set(nodes.at(child).path, place);
  }

  function worldOf(place: Json | undefined, height = 0): Affine {
    checkNesting(height);
    return place ? product(worldOf(parents.get(place.path), height + 1), localMatrix(place, pose)) : identity;
  }

  function shapesOf(mesh: Json, deform?: Deform): Shape[] {
    const primitives = mesh.get('primitives').items();
    checkLimit((shapeCount += primitives.length), 'nodes');
    return primitives.flatMap((primitive) => primitiveShape(data, primitive, { deform, paint }, task) ?? []);
  }

  let shapeCount = 0;
  const sharedShapes = oncePerPlace((mesh) => {
    const weights = weightsOf(mesh, pose);
    return shapesOf(mesh, weights && ((positions, primitive) => morph(data, positions, primitive, weights)));
  });
  const jointsOf = oncePerPlace((skin) => jointMatrices(data, skin, (joint) => worldOf(nodes.at(joint))));

  function ownShapes(place: Json, mesh: Json): Shape[] {
    const weights = weightsOf(place, pose) ?? weightsOf(mesh, pose) ?? [];
    const skin = place.get('skin');
    return shapesOf(mesh, async (positions, primitive, attribute) => {
      await morph(data, positions, primitive, weights);
      if (!skin.given) return;
      await applySkin(positions, primitive, attribute, await jointsOf(root.get('skins').at(skin)), worldOf(place));
    });
  }

  /** Skinned meshes ignore their nodes' transforms, so they hang from the top. */
  const skinned: SceneNode[] = [];
  const pending: Json[] = [];
  const nodeAt = oncePerPlace((place) => {
    pending.push(place);
    return {
      name: place.get('name').text(),
      matrix: localMatrix(place, pose),
      shapes: [] as Shape[],
      children: [] as SceneNode[],
    };
  });
  const children = rootsOf(root, places, parents).map(nodeAt);
  let depth = 0;
  let levelEnd = pending.length;
  for (const [index, place] of pending.entries()) {
    if (index === levelEnd) {
      checkNesting(++depth);
      levelEnd = pending.length;
    }
    const node = nodeAt(place);
    if (place.extension('KHR_node_visibility').get('visible').is(false)) continue;
    const below = place.get('children').items();
    node.children = below.map((child) => nodeAt(nodes.at(child)));
    if (!place.get('mesh').given) continue;
    const mesh = root.get('meshes').at(place.get('mesh'));
    node.name ||= mesh.get('name').text();
    const isSkinned = place.get('skin').given;
    const shapes = isSkinned || weightsOf(place, pose) ? ownShapes(place, mesh) : sharedShapes(mesh);
    const instancing = place.extension('EXT_mesh_gpu_instancing').get('attributes');
    if (isSkinned) skinned.push({ name: node.name, shapes });
    else if (!instancing.given) node.shapes = shapes;
    else {
      for (const matrix of await instanceMatrices(data, instancing, shapeCount)) node.children.push({ matrix, shapes });
      shapeCount += node.children.length;
    }
  }
  if (pending.length > 0) return { children: [...children, ...skinned] };
  // A library of meshes that no scene uses.
  const meshes = root.get('meshes').items();
  return { children: meshes.map((mesh) => ({ name: mesh.get('name').text(), shapes: sharedShapes(mesh) })) };
}

function rootsOf(root: Json, places: readonly Json[], parents: ReadonlyMap<string, Json>): Json[] {
  const scenes = root.get('scenes');
  const scene: Json | undefined = root.get('scene').given ? scenes.at(root.get('scene')) : scenes.items()[0];
  const listed = scene?.get('nodes').items() ?? [];
  if (listed.length > 0) return listed.map((index) => root.get('nodes').at(index));
  return places.filter((place) => !parents.has(place.path));
}

function weightsOf(owner: Json, pose: Pose): readonly number[] | undefined {
  const saved = owner.get('weights');
  return pose.get(saved.path) ?? (saved.given ? saved.items().map((weight) => weight.number()) : undefined);
}

function localMatrix(node: Json, pose: Pose): Affine {
  const [move, turn, size] = ['translation', 'rotation', 'scale'].map((key) => node.get(key));
  const matrix = node.get('matrix');
  if (matrix.given && ![move, turn, size].some(({ path }) => pose.has(path))) {
    return fromMatrix(matrix.numbers(Array.from({ length: 16 }, () => 0)));
  }
  const factor = (place: Json, usual: number[], make: (values: readonly number[]) => Affine): Affine =>
    place.given || pose.has(place.path) ? make(pose.get(place.path) ?? place.numbers(usual)) : identity;
  return product(
    factor(move, [0, 0, 0], translation),
    factor(turn, [0, 0, 0, 1], quaternionRotation),
    factor(size, [1, 1, 1], scaling),
  );
}

async function instanceMatrices(data: Data, attributes: Json, earlier: number): Promise<Affine[]> {
  const factors = [
    { index: attributes.get('TRANSLATION'), type: 'VEC3', width: 3, make: translation },
    { index: attributes.get('ROTATION'), type: 'VEC4', width: 4, make: quaternionRotation },
    { index: attributes.get('SCALE'), type: 'VEC3', width: 3, make: scaling },
  ] as const;
  let matrices: Affine[] | undefined;
  for (const { index, type, width, make } of factors) {
    if (!index.given) continue;
    const count = data.accessor(index).get('count').count();
    checkLimit(earlier + count, 'nodes');
    if (matrices && matrices.length !== count) throw attributes.fault('has counts that differ');
    const values = await data.read(index, type);
    const before = matrices;
    matrices = Array.from({ length: count }, (_, i) =>
      product(before?.[i] ?? identity, make(values.subarray(width * i, width * (i + 1)))),
    );
  }
  return matrices ?? [identity];
}
