import { fromMatrix, identity, product, type Affine } from '../scene/affine.ts';
import { addOffsets, Skin } from '../scene/skin.ts';
import type { Data } from './data.ts';
import type { Json } from './json.ts';
import type { ReadAttribute } from './primitive.ts';

/** Of four joints each. */
const MOST_JOINT_SETS = 4;

export async function morph(
  data: Data,
  positions: Float64Array,
  primitive: Json,
  weights: readonly number[],
): Promise<void> {
  for (const [i, target] of primitive.get('targets').items().entries()) {
    if (!weights[i] || !target.get('POSITION').given) continue;
    const offsets = await data.read(target.get('POSITION'), 'VEC3');
    data.allowance.spend(offsets.length);
    if (!addOffsets(positions, offsets, weights[i]))
      throw target.get('POSITION').fault('has another count than the positions');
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
export async function applySkin(
  positions: Float64Array,
  primitive: Json,
  attribute: ReadAttribute,
  joints: readonly Affine[],
  otherwise: Affine,
): Promise<void> {
  const attributes = primitive.get('attributes');
  const count = positions.length / 3;
  const skin = new Skin(positions);
  for (let set = 0; set < MOST_JOINT_SETS && attributes.get(`JOINTS_${set}`).given; set++) {
    const [indices, weights] = [await attribute(`JOINTS_${set}`, 'VEC4'), await attribute(`WEIGHTS_${set}`, 'VEC4')];
    if (indices.length !== 4 * count || weights.length !== 4 * count) throw attributes.fault('has counts that differ');
    for (let at = 0; at < weights.length; at++) {
      if (weights[at] === 0) continue;
      const matrix = joints[indices[at]];
      if (!matrix) throw attributes.fault(`refers to joint ${indices[at]}, which the skin lacks`);
      skin.add(at >> 2, matrix, weights[at]);
    }
  }
  skin.apply(otherwise);
}
