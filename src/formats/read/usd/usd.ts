import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Model, ReadContext } from '../reader.ts';
import { checkLimit, quoted } from '../refusals.ts';
import { flatten, type SceneNode, type Shape } from '../scene/flatten.ts';
import { isRelative, pathFrom, readReferenced } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import { openZip } from '../scene/zip.ts';
import { narrowText, startsWith } from '../text.ts';
import { emptySpec, type Layer } from './layer.ts';
import { roundShapeOf } from './round-shapes.ts';
import { geometryProperties, listedShapeOf } from './shapes.ts';
import { Stage, type OpenLayer, type Prim, type Source } from './stage.ts';
import { instancesOf, RESET, transformOf } from './transform.ts';
import { parseUsda } from './usda.ts';
import { parseUsdc } from './usdc.ts';

/**
 * USDA, USDC and USDZ, told by their content. three's loader is not used: it misreads whole-number translations in
 * USDC, follows no reference within a file, and has no limits.
 */
export async function readUsd(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { task } = context;
  const { main, open } = openFiles(bytes, context);
  const { upAxis, metersPerUnit } = await open(main, main);
  const stage = new Stage(open);
  const children = await new SceneBuilder(stage, task).childrenOf(await stage.root(main), 0);
  if (metersPerUnit !== undefined && metersPerUnit !== 1)
    task.note(`The USD file's unit is ${metersPerUnit} m, and is kept`);
  return { geometry: await flatten({ children }, task), up: upAxis === 'Z' ? 'z' : 'y' };
}

function openFiles(bytes: Uint8Array, context: ReadContext): { main: string; open: OpenLayer } {
  const allowance = new Allowance(bytes.length);
  const archive = startsWith(bytes, 'PK') ? openZip(bytes, allowance, context.task) : undefined;
  const main = archive ? pathFrom('', archive[0].name) : '';
  const layers = new Map<string, Layer>();

  async function contentOf(file: string, written: string): Promise<Uint8Array> {
    if (!archive && file === main) return bytes;
    if (archive && isRelative(written)) {
      const entry = archive.find(({ name }) => pathFrom('', name) === file);
      if (!entry) throw new InputError('the archive lacks it');
      return entry.unpack();
    }
    const content = await readReferenced(isRelative(written) ? file : written, context);
    allowance.add(content.length);
    return content;
  }

  async function parse(file: string, written: string): Promise<Layer> {
    const content = await contentOf(file, written);
    return startsWith(content, 'PXR-USDC') ? parseUsdc(content, allowance) : parseUsda(narrowText(content), allowance);
  }

  /** As in USD itself, a layer that cannot be opened is left out: it may hold no more than materials. */
  function leaveOut(written: string, error: unknown): Layer {
    if (!(error instanceof InputError)) throw error;
    context.task.warn(`Left out the USD layer ${quoted(written)}: ${error.message}`);
    return { root: emptySpec(), subLayers: [] };
  }

  async function open(file: string, written: string): Promise<Layer> {
    const layer =
      layers.get(file) ??
      (await (file === main ? parse(file, written) : parse(file, written).catch((error) => leaveOut(written, error))));
    layers.set(file, layer);
    return layer;
  }

  return { main, open };
}

const SURFACES = /^(NurbsPatch|NurbsCurves|HermiteCurves|TetMesh|Plane|Volume)$/;

/** Prims with the same sources become one node, so that instances are composed and decoded once. */
class SceneBuilder {
  private readonly stage: Stage;
  private readonly task: Task;
  private readonly ids = new Map<unknown, number>();
  private readonly shapes = new Map<string, Shape[]>();
  private readonly nodes = new Map<string, SceneNode>();
  private readonly warned = new Set<string>();
  private readonly decoded = { instances: 0, triangles: 0, points: 0 };

  constructor(stage: Stage, task: Task) {
    this.stage = stage;
    this.task = task;
  }

  async childrenOf(prim: Prim, depth: number): Promise<SceneNode[]> {
    const children: SceneNode[] = [];
    for (const [name, sources] of this.stage.childrenOf(prim))
      children.push(await this.nodeOf(name, sources, depth + 1));
    return children;
  }

  private async nodeOf(
    name: string,
    sources: readonly Source[],
    depth: number,
    isPrototype = false,
  ): Promise<SceneNode> {
    const key = `${isPrototype}${sources.map(({ spec }) => this.idOf(spec)).join()}`;
    let node = this.nodes.get(key);
    if (!node) {
      const prim = await this.stage.compose(sources, depth);
      node = (prim.exists || isPrototype) && isShown(prim) ? await this.build(prim, name, depth) : {};
      this.nodes.set(key, node);
      await this.task.pause();
    }
    return node;
  }

  private async build(prim: Prim, name: string, depth: number): Promise<SceneNode> {
    if (SURFACES.test(prim.type)) this.warn(`USD's ${prim.type} is left out: export it as polygons`);
    if (depth > 1 && prim.words('xformOpOrder').includes(RESET)) {
      this.warn(`USD's ${RESET} is not applied, so parts may be out of place`);
    }
    const shapes = await this.shapesOf(prim, name);
    const isInstancer = prim.type === 'PointInstancer';
    const children = isInstancer ? await this.instances(prim, name, depth) : await this.childrenOf(prim, depth);
    return { name, matrix: transformOf(prim), shapes, children };
  }

  private async shapesOf(prim: Prim, name: string): Promise<Shape[]> {
    const key = `${prim.type} ${geometryProperties.map((property) => this.idOf(prim.decoderOf(property))).join()}`;
    let shapes = this.shapes.get(key);
    if (!shapes) {
      const shape = roundShapeOf(prim, this.task) ?? (await listedShapeOf(prim, name, this.task));
      shapes = shape ? [shape] : [];
      this.shapes.set(key, shapes);
      for (const what of ['triangles', 'points'] as const)
        checkLimit((this.decoded[what] += shapes[0]?.[what] ?? 0), what);
    }
    return shapes;
  }

  private async instances(prim: Prim, name: string, depth: number): Promise<SceneNode[]> {
    const source = prim.sourceOf('prototypes');
    if (!source) return [];
    const prototypes: SceneNode[] = [];
    for (const path of prim.words('prototypes')) {
      const sources = await this.stage.follow(source, { asset: '', path }, depth + 1);
      prototypes.push(await this.nodeOf(path.split('/').at(-1) ?? '', sources, depth + 1, true));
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
