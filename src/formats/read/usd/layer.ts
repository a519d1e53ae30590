/** Numbers of any shape, flat, with a quaternion as x, y, z, w; or words: tokens, strings, or a relationship's paths. */
export type Value = Float64Array | readonly string[];

/** Decodes a value when it is asked for: at a time in seconds, or without one its first sample. */
export type Decoder = (seconds?: number) => Value | undefined;

/** A reference, payload, inherit or specialize. */
export interface Arc {
  /** Empty for the same file. */
  readonly asset: string;
  /** Empty for the default prim. */
  readonly path: string;
}

/** What one layer says of one prim, or of one variant of it. */
export interface Spec {
  specifier: 'def' | 'over' | 'class';
  type: string;
  active?: boolean;
  /** Beside NAME there may be `NAME.connect`, and for a primvar `NAME.interpolation` and `NAME.elementSize`. */
  properties: ReadonlyMap<string, Decoder>;
  children: ReadonlyMap<string, Spec>;
  /** By `set=variant`. */
  variants: ReadonlyMap<string, Spec>;
  selections: ReadonlyMap<string, string>;
  readonly arcs: Arc[];
}

export interface Layer {
  readonly root: Spec;
  readonly subLayers: string[];
  defaultPrim?: string;
  upAxis?: string;
  readonly numbers: Partial<Record<(typeof layerNumbers)[number], number>>;
  /** Each gives the time codes of one property's samples. */
  readonly timelines: (() => ArrayLike<number>)[];
}

export const layerNumbers = [
  'metersPerUnit',
  'timeCodesPerSecond',
  'framesPerSecond',
  'startTimeCode',
  'endTimeCode',
] as const;

export const primvarFields = ['interpolation', 'elementSize'];

export function emptyLayer(): Layer {
  return { root: emptySpec(), subLayers: [], numbers: {}, timelines: [] };
}

export function codesPerSecond({ numbers }: Layer): number {
  return numbers.timeCodesPerSecond || numbers.framesPerSecond || 24;
}

export function codeAt(layer: Layer, seconds: number | undefined): number | undefined {
  return seconds === undefined ? undefined : seconds * codesPerSecond(layer);
}

/** Most of a spec's maps stay empty, and would be most of a stage's memory if each were its own. */
const NONE: ReadonlyMap<string, never> = new Map<string, never>();

export function emptySpec(): Spec {
  return { specifier: 'over', type: '', properties: NONE, children: NONE, variants: NONE, selections: NONE, arcs: [] };
}

/** One of a spec's maps with a further entry. Keep the result in its place. */
export function withEntry<T>(map: ReadonlyMap<string, T>, name: string, value: T): ReadonlyMap<string, T> {
  return (map === NONE ? new Map<string, T>() : (map as Map<string, T>)).set(name, value);
}

export function specIn(parent: Spec, among: 'children' | 'variants', name: string): Spec {
  const spec = parent[among].get(name) ?? emptySpec();
  parent[among] = withEntry(parent[among], name, spec);
  return spec;
}

export const arcFields = ['references', 'payload', 'inherits', 'inheritPaths', 'specializes'];

/** What a prim is charged against its file's allowance: about the memory that it takes until it is composed. */
export const PRIM_BYTES = 512;
