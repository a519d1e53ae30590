import { InputError } from '../../../core/errors.ts';
import { indexFault } from '../refusals.ts';
import { fromMatrix, inverse, product, type Affine } from '../scene/affine.ts';
import { keyAt } from '../scene/keys.ts';
import { addOffsets, Skin } from '../scene/skin.ts';
import type { Allowance } from '../scene/unpacking.ts';
import type { FbxMesh } from './mesh.ts';
import type { Objects } from './objects.ts';
import { numbersOf, textOf, type FbxRecord, type Property } from './record.ts';

/** What following one link is charged against the file's allowance, since many meshes may share it. */
const LINK_BYTES = 64;

/** Applies blend shapes and then skins. */
export class Deformers {
  private readonly objects: Objects;
  private readonly propertiesOf: (record: FbxRecord) => Property;
  private readonly worldOf: (model: FbxRecord) => Affine;
  private readonly allowance: Allowance;

  constructor(
    objects: Objects,
    propertiesOf: (record: FbxRecord) => Property,
    worldOf: (model: FbxRecord) => Affine,
    allowance: Allowance,
  ) {
    this.objects = objects;
    this.propertiesOf = propertiesOf;
    this.worldOf = worldOf;
    this.allowance = allowance;
  }

  /** The positions in the mesh's own space, which `geometric` takes to its model's and `toWorld` to the scene's. */
  async deform({ record, geometry }: FbxMesh, geometric: Affine, toWorld: Affine): Promise<Float64Array> {
    const positions = geometry.positions.slice();
    for (const blend of this.under(record, 'Deformer', 'BlendShape')) {
      for (const channel of this.under(blend, 'Deformer')) await this.addChannel(positions, channel);
    }
    const [bound] = this.under(record, 'Deformer', 'Skin');
    const fromWorld = inverse(toWorld);
    if (!bound || !fromWorld.every(Number.isFinite)) return positions;
    const skin = new Skin(positions);
    for (const cluster of this.under(bound, 'Deformer')) {
      const [bone] = this.under(cluster, 'Model');
      // In the file, unlike in Autodesk's SDK, this leads from the model to the bone as they were bound.
      const toBone = await this.numbersOf(cluster, 'Transform');
      if (!bone || toBone.length !== 16) continue;
      const matrix = product(fromWorld, this.worldOf(bone), fromMatrix(toBone), geometric);
      const [indices, weights] = [await this.numbersOf(cluster, 'Indexes'), await this.numbersOf(cluster, 'Weights')];
      if (indices.length !== weights.length)
        throw new InputError(`${cluster.place()}: a bone has not one weight for each vertex`);
      for (let i = 0; i < indices.length; i++) {
        const point = indices[i];
        if (point >>> 0 !== point)
          throw new InputError(`${cluster.place()}: ${indexFault(point, positions.length / 3)}`);
        // Weights outlive vertices that were deleted.
        if (3 * point < positions.length) skin.add(point, matrix, weights[i]);
      }
    }
    skin.apply();
    return positions;
  }

  /** A channel's shapes are reached at the percentages `FullWeights`, and it blends the two on either side. */
  private async addChannel(positions: Float64Array, channel: FbxRecord): Promise<void> {
    const percent = this.propertiesOf(channel)('DeformPercent')?.[0] ?? Number(textOf(channel, 'DeformPercent'));
    const shapes = this.under(channel, 'Geometry');
    if (!percent || shapes.length === 0) return;
    const stated = await this.numbersOf(channel, 'FullWeights');
    // Blender lists a weight for each vertex there instead.
    const reached = stated.length === shapes.length ? stated : shapes.map((_, i) => (100 * (i + 1)) / shapes.length);
    const steps = [{ at: 0, shape: undefined }, ...shapes.map((shape, i) => ({ at: reached[i], shape }))].sort(
      (a, b) => a.at - b.at,
    );
    const key = Math.min(
      keyAt(
        steps.map(({ at }) => at),
        percent,
      ).key,
      steps.length - 2,
    );
    const share = (percent - steps[key].at) / (steps[key + 1].at - steps[key].at || 100);
    for (const [step, weight] of [1 - share, share].entries()) {
      const { shape } = steps[key + step];
      if (!shape || weight === 0) continue;
      if (
        !addOffsets(positions, await this.numbersOf(shape, 'Vertices'), weight, await this.numbersOf(shape, 'Indexes'))
      ) {
        throw new InputError(`${shape.place()}: a blend shape does not fit its mesh`);
      }
    }
  }

  private under(holder: FbxRecord, name: string, subclass?: string): FbxRecord[] {
    this.allowance.spend(LINK_BYTES * (this.objects.linksTo(holder).length + holder.children.length));
    return this.objects.under(holder, name, subclass);
  }

  private async numbersOf(record: FbxRecord, name: string): Promise<Float64Array> {
    const numbers = await numbersOf(record, name);
    this.allowance.spend(numbers.length);
    return numbers;
  }
}
