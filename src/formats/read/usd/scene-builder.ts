import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { checkLimit, quoted } from '../refusals.ts';
import type { SceneNode, Shape } from '../scene/flatten.ts';
import type { Allowance } from '../scene/unpacking.ts';
import type { Painter } from './materials.ts';
import { roundShapeOf } from './round-shapes.ts';
import { geometryProperties, listedShapeOf } from './shapes.ts';
import { Rig, type RigPlace } from './skeleton.ts';
import { BINDINGS, type Prim, type Source, type Stage } from './stage.ts';
import { instancesOf, RESET, transformOf } from './transform.ts';

const SURFACES = /^(NurbsPatch|NurbsCurves|HermiteCurves|TetMesh|Plane|Volume)$/;

/** What a prim takes from those above it. */
interface Inherited {
  readonly depth: number;
  /** The nearest that binds a material, and the nearest that has a display colour. Only when colour is wanted. */
  readonly binder?: Prim;
  readonly displayer?: Prim;
  /** Under a SkelRoot. */
  readonly rigPlace?: RigPlace;
}

/** Prims with the same sources become one node, so that instances are composed and decoded once. */
export class SceneBuilder {
  private readonly stage: Stage;
  private readonly painter?: Painter;
  private readonly allowance: Allowance;
  private readonly task: Task;
  private readonly ids = new Map<unknown, number>();
  private readonly shapes = new Map<string, Shape[]>();
  private readonly nodes = new Map<string, SceneNode>();
  private readonly warned = new Set<string>();
  private readonly decoded = { instances: 0, triangles: 0, points: 0 };

  constructor(stage: Stage, painter: Painter | undefined, allowance: Allowance, task: Task) {
    this.stage = stage;
    this.painter = painter;
    this.allowance = allowance;
    this.task = task;
  }

  async childrenOf(prim: Prim, inherited: Inherited): Promise<SceneNode[]> {
    const children: SceneNode[] = [];
    for (const [name, sources] of this.stage.childrenOf(prim))
      children.push(await this.nodeOf(name, sources, inherited));
    return children;
  }

  private async nodeOf(
    name: string,
    sources: readonly Source[],
    outer: Inherited,
    isPrototype = false,
  ): Promise<SceneNode> {
    const things = [
      outer.binder?.sources[0].spec,
      outer.displayer?.sources[0].spec,
      outer.rigPlace,
      ...sources.map(({ spec }) => spec),
    ];
    const key = `${isPrototype}${things.map((thing) => this.idOf(thing)).join()}`;
    let node = this.nodes.get(key);
    if (!node) {
      const prim = await this.stage.compose(sources, outer.depth + 1);
      const inherited = prim.exists || isPrototype ? this.inheritedBy(prim, outer) : undefined;
      node = inherited && isShown(prim) ? await this.build(prim, name, inherited) : {};
      this.nodes.set(key, node);
      await this.task.pause();
    }
    return node;
  }

  private inheritedBy(prim: Prim, outer: Inherited): Inherited {
    const rig = outer.rigPlace?.rig ?? (prim.type === 'SkelRoot' ? new Rig(this.stage, this.allowance) : undefined);
    return {
      depth: outer.depth + 1,
      binder: this.painter && BINDINGS.some((name) => prim.sourceOf(name)) ? prim : outer.binder,
      displayer: this.painter && prim.sourceOf('primvars:displayColor') ? prim : outer.displayer,
      rigPlace: rig?.enter(prim, outer.rigPlace, transformOf(prim)),
    };
  }

  private async build(prim: Prim, name: string, inherited: Inherited): Promise<SceneNode> {
    const { depth, binder, displayer, rigPlace } = inherited;
    if (SURFACES.test(prim.type)) this.warn(`USD's ${prim.type} is left out: export it as polygons`);
    if (depth > 1 && prim.words('xformOpOrder').includes(RESET)) {
      this.warn(`USD's ${RESET} is not applied, so parts may be out of place`);
    }
    const shapes = (await this.shapesOf(prim, name))
      .map((shape) => this.painter?.painted(shape, prim, name, binder, displayer) ?? shape)
      .map((shape) => rigPlace?.rig.deformed(shape, prim, name, rigPlace) ?? shape);
    const isInstancer = prim.type === 'PointInstancer';
    const children = isInstancer ? await this.instances(prim, name, inherited) : await this.childrenOf(prim, inherited);
    return { name, matrix: transformOf(prim), shapes, children };
  }

  private async shapesOf(prim: Prim, name: string): Promise<Shape[]> {
    const key = `${prim.type} ${geometryProperties.map((property) => this.idOf(prim.decoderOf(property))).join()}`;
    let shapes = this.shapes.get(key);
    if (!shapes) {
      const shape = roundShapeOf(prim, this.task) ?? (await listedShapeOf(prim, name, !!this.painter, this.task));
      shapes = shape ? [shape] : [];
      this.shapes.set(key, shapes);
      for (const what of ['triangles', 'points'] as const)
        checkLimit((this.decoded[what] += shapes[0]?.[what] ?? 0), what);
    }
    return shapes;
  }

  private async instances(prim: Prim, name: string, inherited: Inherited): Promise<SceneNode[]> {
    const source = prim.sourceOf('prototypes');
    if (!source) return [];
    const prototypes: SceneNode[] = [];
    for (const path of prim.words('prototypes')) {
      const sources = await this.stage.follow(source, { asset: '', path }, inherited.depth + 1);
      prototypes.push(await this.nodeOf(path.split('/').at(-1) ?? '', sources, inherited, true));
    }
    const instances = instancesOf(prim, this.decoded.instances);
    this.decoded.instances += instances.length;
    return instances.map(({ prototype, matrix }) => {
      if (!prototypes[prototype])
        throw new InputError(`the PointInstancer ${quoted(name)} has no prototype ${prototype}`);
      return { matrix, children: [prototypes[prototype]] };
    });
  }

  private idOf(thing: unknown): number {
    const id = this.ids.get(thing) ?? this.ids.size;
    this.ids.set(thing, id);
    return id;
  }

  private warn(message: string): void {
    if (!this.warned.has(message)) this.task.warn(message);
    this.warned.add(message);
  }
}

/** What a final render shows. */
function isShown(prim: Prim): boolean {
  const hidden = prim.words('visibility')[0] === 'invisible' || /^(guide|proxy)$/.test(prim.words('purpose')[0] ?? '');
  return !hidden && prim.type !== 'Material';
}
