import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import { quoted } from '../refusals.ts';
import { checkNesting } from '../scene/flatten.ts';
import { pathFrom } from '../scene/siblings.ts';
import type { Arc, Decoder, Layer, Spec, Value } from './layer.ts';

/** A file's layer with its sublayers, strongest first. */
type Stack = readonly { readonly file: string; readonly layer: Layer }[];

/** One layer's opinion of a prim, and where it comes from. */
export interface Source {
  readonly spec: Spec;
  /** The file that holds it, where its asset paths start. */
  readonly file: string;
  /** Where its paths without an asset lead. */
  readonly stack: Stack;
}

/** Gives the layer at a path from the main file. `written` is the path as its file has it. */
export type OpenLayer = (file: string, written: string) => Promise<Layer>;

/** A prim as its sources compose it, strongest first. */
export class Prim {
  readonly sources: readonly Source[];
  private readonly seconds?: number;

  constructor(sources: readonly Source[], seconds?: number) {
    this.sources = sources;
    this.seconds = seconds;
  }

  get type(): string {
    return this.sources.find(({ spec }) => spec.type)?.spec.type ?? '';
  }

  /** Whether it is defined and active, and not just a class or an override of nothing. */
  get exists(): boolean {
    const specifier = this.sources.find(({ spec }) => spec.specifier !== 'over')?.spec.specifier;
    return specifier === 'def' && (this.sources.find(({ spec }) => spec.active !== undefined)?.spec.active ?? true);
  }

  sourceOf(property: string): Source | undefined {
    return this.sources.find(({ spec }) => spec.properties.has(property));
  }

  numbers(property: string): Float64Array | undefined {
    const value = this.value(property);
    return value instanceof Float64Array ? value : undefined;
  }

  words(property: string): readonly string[] {
    const value = this.value(property);
    return value === undefined || value instanceof Float64Array ? [] : value;
  }

  /** The same function for all prims that share the value. */
  decoderOf(property: string): Decoder | undefined {
    return this.sourceOf(property)?.spec.properties.get(property);
  }

  private value(property: string): Value | undefined {
    return this.decoderOf(property)?.(this.seconds);
  }
}

/** The relationships that bind a material, the most fitting first. */
export const BINDINGS = ['material:binding:preview', 'material:binding', 'material:binding:full'];

const MOST_FILES = 10_000;
const MOST_SOURCES = 1024;

/** Composes sublayers, references, payloads, inherits and variants: the usual cases, not USD's every rule of strength. */
export class Stage {
  private readonly open: OpenLayer;
  private readonly seconds?: number;
  private readonly stacks = new Map<string, Stack>();
  private steps = 0;

  /** Its prims have their values at this time, or without one their first samples. */
  constructor(open: OpenLayer, seconds?: number) {
    this.open = open;
    this.seconds = seconds;
  }

  async root(file: string): Promise<Prim> {
    return rootOf(await this.stackOf(file, file));
  }

  /** The sources of each child, by name, before their arcs are followed. */
  childrenOf({ sources }: Prim): Map<string, Source[]> {
    const children = new Map<string, Source[]>();
    for (const source of sources) {
      for (const [name, spec] of source.spec.children) {
        this.step();
        if (children.get(name)?.push({ ...source, spec }) === undefined) children.set(name, [{ ...source, spec }]);
      }
    }
    return children;
  }

  async compose(own: readonly Source[], depth: number): Promise<Prim> {
    checkNesting(depth);
    const sources = [...own];
    const seen = new Set(own.map(({ spec }) => spec));
    const add = (source: Source, at: number): void => {
      this.step();
      if (!seen.has(source.spec)) sources.splice(at, 0, source);
      if (seen.add(source.spec).size > MOST_SOURCES) {
        throw new InputError(`a prim has more than the limit of ${MOST_SOURCES} references and variants`);
      }
    };
    for (let i = 0; i < sources.length; i++) {
      const source = sources[i];
      for (const [name, spec] of source.spec.variants) {
        const [set, variant] = name.split('=');
        const chosen = sources.find((other) => other.spec.selections.has(set))?.spec.selections.get(set);
        if (variant === chosen) add({ ...source, spec }, Math.max(i + 1, own.length));
      }
      for (const arc of source.spec.arcs) {
        for (const target of await this.follow(source, arc, depth + 1)) add(target, sources.length);
      }
    }
    return new Prim(sources, this.seconds);
  }

  /** The prims that a relationship or a connection leads to. */
  async targets(prim: Prim | undefined, property: string): Promise<Prim[]> {
    const source = prim?.sourceOf(property);
    const targets: Prim[] = [];
    if (!prim || !source) return targets;
    for (const path of prim.words(property)) {
      this.step();
      targets.push(await this.compose(await this.follow(source, { asset: '', path: path.split('.')[0] }, 0), 0));
    }
    return targets;
  }

  /** The sources of an arc's target, before its own arcs are followed. */
  async follow(source: Source, { asset, path }: Arc, depth: number): Promise<Source[]> {
    if (!asset && !path) return [];
    const stack = asset ? await this.stackOf(pathFrom(source.file, asset), asset) : source.stack;
    const { defaultPrim, root } = stack[0].layer;
    const steps = (path || defaultPrim || [...root.children.keys()][0] || '').split('/').filter(Boolean);
    let sources = [...rootOf(stack).sources];
    for (const [i, name] of steps.entries()) {
      const under = (parents: readonly Source[]): Source[] =>
        parents.flatMap((parent) => {
          const spec = parent.spec.children.get(name);
          return spec ? { ...parent, spec } : [];
        });
      const direct = under(sources);
      sources = direct.length > 0 || i === 0 ? direct : under((await this.compose(sources, depth)).sources);
    }
    return steps.length > 0 ? sources : [];
  }

  private async stackOf(file: string, written: string): Promise<Stack> {
    const known = this.stacks.get(file);
    if (known) return known;
    const stack: Stack[number][] = [];
    const visit = async (path: string, asWritten: string, depth: number): Promise<void> => {
      checkNesting(depth);
      if (stack.some((earlier) => earlier.file === path)) return;
      if (this.stacks.size + stack.length > MOST_FILES) {
        throw new InputError(
          `at ${quoted(path)}, it refers to more than the limit of ${formatCount(MOST_FILES)} files`,
        );
      }
      const layer = await this.open(path, asWritten);
      stack.push({ file: path, layer });
      for (const asset of layer.subLayers) await visit(pathFrom(path, asset), asset, depth + 1);
    };
    await visit(file, written, 0);
    this.stacks.set(file, stack);
    return stack;
  }

  private step(): void {
    if (++this.steps > 2 * limits.nodes)
      throw new InputError(`it has more than the limit of ${formatCount(limits.nodes)} nodes`);
  }
}

function rootOf(stack: Stack): Prim {
  return new Prim(stack.map(({ file, layer }) => ({ spec: layer.root, file, stack })));
}
