import { fromMatrix, identity, product, type Affine } from '../scene/affine.ts';
import type { Data } from './data.ts';
import type { Json } from './json.ts';
import type { ReadAttribute } from './primitive.ts';

/** Of four joints each. */
const MOST_JOINT_SETS = 4;

/** Adds the morph targets that have a weight when nothing is animated. */
export async function morph(data: Data, positions: Float64Array, primitive: Json, weights: Json): Promise<void> {
  const targets = primitive.get('targets').items();
  for (const [i, given] of weights.items().entries()) {
    const weight = given.number();
    const index = targets[i]?.get('POSITION');
    if (weight === 0 || !index?.given) continue;
    const offsets = await data.read(index, 'VEC3');
    data.allowance.spend(offsets.length);
    if (offsets.length !== positions.length) throw index.fault('has another count than the positions');
    for (let at = 0; at < positions.length; at++) positions[at] += weight * offsets[at];
  }
}

/** For each joint of a skin, from the mesh's space to the scene's. */
export async function jointMatrices(data: Data, skin: Json, worldOf: (index: Json) => Affine): Promise<Affine[]> {
  const index = skin.get('inverseBindMatrices');
  const unbind = index.given ? await data.read(index, 'MAT4') : undefined;
  const joints = skin.get('joints').items();
  return joints.map((joint, i) => product(worldOf(joint), unbind ? fromMatrix(unbind, 16 * i) : identity));
}

/** Puts each point where its joints hold it. A point without weights goes by `otherwise`. */
export async function pose(
  positions: Float64Array,
  primitive: Json,
  attribute: ReadAttribute,
  joints: readonly Affine[],
  otherwise: Affine,
): Promise<void> {
  const attributes = primitive.get('attributes');
  const count = positions.length / 3;
  const sets: { joints: Float64Array; weights: Float64Array }[] = [];
  for (let set = 0; set < MOST_JOINT_SETS && attributes.get(`JOINTS_${set}`).given; set++) {
    const [indices, weights] = [await attribute(`JOINTS_${set}`, 'VEC4'), await attribute(`WEIGHTS_${set}`, 'VEC4')];
    if (indices.length !== 4 * count || weights.length !== 4 * count) throw attributes.fault('has counts that differ');
    sets.push({ joints: indices, weights });
  }
  const blend = new Float64Array(12);
  for (let point = 0; point < count; point++) {
    let total = 0;
    blend.fill(0);
    for (const set of sets) {
      for (let at = 4 * point; at < 4 * point + 4; at++) {
        const weight = set.weights[at];
        if (weight === 0) continue;
        const matrix = joints[set.joints[at]];
        if (!matrix) throw attributes.fault(`refers to joint ${set.joints[at]}, which the skin lacks`);
        for (let i = 0; i < 12; i++) blend[i] += weight * matrix[i];
        total += weight;
      }
    }
    if (total === 0) blend.set(otherwise);
    const [x, y, z] = positions.subarray(3 * point, 3 * point + 3);
    for (let axis = 0; axis < 3; axis++) {
      const moved = blend[axis] * x + blend[3 + axis] * y + blend[6 + axis] * z + blend[9 + axis];
      positions[3 * point + axis] = moved / (total || 1);
    }
  }
}
