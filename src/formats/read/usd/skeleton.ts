import { InputError } from '../../../core/errors.ts';
import { quoted } from '../refusals.ts';
import {
  fromMatrix,
  identity,
  inverse,
  product,
  quaternionRotation,
  scaling,
  translation,
  type Affine,
} from '../scene/affine.ts';
import type { Shape } from '../scene/flatten.ts';
import { addOffsets, Skin } from '../scene/skin.ts';
import type { Allowance } from '../scene/unpacking.ts';
import type { Spec } from './layer.ts';
import type { Prim, Stage } from './stage.ts';

const NONE = new Float64Array(0);

/** What posing one joint is charged against the file's allowance, since many meshes may share a skeleton. */
const JOINT_BYTES = 256;

/** Where a prim is under its SkelRoot, and the nearest prims at or above it that bind a skeleton and an animation. */
export interface RigPlace {
  readonly rig: Rig;
  readonly toRoot: Affine;
  readonly skeletonBinder?: Prim;
  readonly animationBinder?: Prim;
}

/** The skeletons under one SkelRoot. */
export class Rig {
  private readonly stage: Stage;
  private readonly allowance: Allowance;
  private readonly skeletons = new Map<Spec, { prim: Prim; place: RigPlace }>();

  constructor(stage: Stage, allowance: Allowance) {
    this.stage = stage;
    this.allowance = allowance;
  }

  /** Skeletons are usually hidden, so this is told of every prim. */
  enter(prim: Prim, outer: RigPlace | undefined, matrix: Affine): RigPlace {
    const place = {
      rig: this,
      toRoot: outer ? product(outer.toRoot, matrix) : identity,
      skeletonBinder: prim.sourceOf('skel:skeleton') ? prim : outer?.skeletonBinder,
      animationBinder: prim.sourceOf('skel:animationSource') ? prim : outer?.animationBinder,
    };
    if (prim.type === 'Skeleton') for (const { spec } of prim.sources) this.skeletons.set(spec, { prim, place });
    return place;
  }

  /** A shape is loaded once the whole stage is built, so its skeleton may come after it. */
  deformed(shape: Shape, prim: Prim, name: string, place: RigPlace): Shape {
    if (!place.skeletonBinder) return shape;
    return {
      ...shape,
      load: async () => {
        const rest = await shape.load();
        const positions = rest.positions.slice();
        if (await this.deform(positions, prim, place)) return { ...rest, positions };
        throw new InputError(`the skin or the blend shapes of ${quoted(name)} do not fit it`);
      },
    };
  }

  private async deform(positions: Float64Array, mesh: Prim, place: RigPlace): Promise<boolean> {
    const [target] = await this.stage.targets(place.skeletonBinder, 'skel:skeleton');
    if (!target) return true;
    const skeleton = target.sources.map(({ spec }) => this.skeletons.get(spec)).find(Boolean) ?? {
      prim: target,
      place: { ...this.enter(target, place, identity), toRoot: identity },
    };
    const [animation] = await this.stage.targets(skeleton.place.animationBinder, 'skel:animationSource');
    if (animation && !(await this.addBlendShapes(positions, mesh, animation))) return false;
    const [indices, weights] = ['jointIndices', 'jointWeights'].map((name) =>
      this.numbersOf(mesh, `primvars:skel:${name}`),
    );
    const toMesh = product(inverse(place.toRoot), skeleton.place.toRoot);
    if (indices.length === 0 || !toMesh.every(Number.isFinite)) return true;
    const stated = mesh.numbers('primvars:skel:geomBindTransform');
    const toBind = stated ? fromMatrix(stated) : identity;
    const posed = this.posedJoints(skeleton.prim, animation);
    const order = mesh.sourceOf('skel:joints') ? mesh.words('skel:joints') : [...posed.keys()];
    const joints = order.map((joint) => product(toMesh, posed.get(joint) ?? identity, toBind));
    const each = mesh.numbers('primvars:skel:jointIndices.elementSize')?.[0] ?? 1;
    const count = positions.length / 3;
    // A rigid part lists its joints once.
    const stride = indices.length === each ? 0 : each;
    if (weights.length !== indices.length || (stride > 0 && indices.length !== each * count)) return false;
    this.allowance.spend(each * count);
    const skin = new Skin(positions);
    for (let point = 0; point < count; point++) {
      for (let at = stride * point; at < stride * point + each; at++) {
        if (weights[at] === 0) continue;
        if (!joints[indices[at]]) return false;
        skin.add(point, joints[indices[at]], weights[at]);
      }
    }
    skin.apply();
    return true;
  }

  /** For each joint by its path, from where it was bound to where it is in the skeleton's space. Parents come first. */
  private posedJoints(skeleton: Prim, animation: Prim | undefined): Map<string, Affine> {
    const [paths, moved] = [skeleton.words('joints'), animation?.words('joints') ?? []];
    this.allowance.spend(JOINT_BYTES * (paths.length + moved.length));
    const [rest, bound] = [this.numbersOf(skeleton, 'restTransforms'), this.numbersOf(skeleton, 'bindTransforms')];
    const [moves, turns, sizes] = ['translations', 'rotations', 'scales'].map((name) =>
      this.numbersOf(animation, name),
    );
    const isWhole =
      moves.length === 3 * moved.length && turns.length === 4 * moved.length && sizes.length === moves.length;
    const animated = new Map((isWhole ? moved : []).map((path, i) => [path, i]));
    const matrixAt = (values: Float64Array, i: number): Affine =>
      16 * i < values.length ? fromMatrix(values, 16 * i) : identity;
    const placed = new Map<string, Affine>();
    for (const [i, path] of paths.entries()) {
      const at = animated.get(path);
      const local =
        at === undefined
          ? matrixAt(rest, i)
          : product(
              translation(moves.subarray(3 * at)),
              quaternionRotation(turns.subarray(4 * at, 4 * at + 4)),
              scaling(sizes.subarray(3 * at)),
            );
      let parent = path;
      do parent = parent.slice(0, Math.max(parent.lastIndexOf('/'), 0));
      while (parent && !placed.has(parent));
      placed.set(path, product(placed.get(parent) ?? identity, local));
    }
    return new Map(paths.map((path, i) => [path, product(placed.get(path) ?? identity, inverse(matrixAt(bound, i)))]));
  }

  private async addBlendShapes(positions: Float64Array, mesh: Prim, animation: Prim): Promise<boolean> {
    const values = this.numbersOf(animation, 'blendShapeWeights');
    const weights = new Map(animation.words('blendShapes').map((name, i) => [name, values[i]]));
    const names = mesh.words('skel:blendShapes');
    for (const [i, target] of (await this.stage.targets(mesh, 'skel:blendShapeTargets')).entries()) {
      const weight = weights.get(names[i]);
      if (!weight) continue;
      const [offsets, indices] = [this.numbersOf(target, 'offsets'), this.numbersOf(target, 'pointIndices')];
      if (offsets.length > 0 && !addOffsets(positions, offsets, weight, indices.length > 0 ? indices : undefined))
        return false;
    }
    return true;
  }

  private numbersOf(prim: Prim | undefined, name: string): Float64Array {
    const numbers = prim?.numbers(name) ?? NONE;
    this.allowance.spend(numbers.length);
    return numbers;
  }
}
