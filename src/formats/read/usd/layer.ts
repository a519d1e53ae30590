/** Numbers of any shape, flat, with a quaternion as x, y, z, w; or words: tokens, strings, or a relationship's paths. */
export type Value = Float64Array | readonly string[];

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
  /** Each is decoded when it is asked for. An animated one gives its first sample. */
  readonly properties: Map<string, () => Value | undefined>;
  readonly children: Map<string, Spec>;
  /** By `set=variant`. */
  readonly variants: Map<string, Spec>;
  readonly selections: Map<string, string>;
  readonly arcs: Arc[];
}

export interface Layer {
  readonly root: Spec;
  readonly subLayers: string[];
  defaultPrim?: string;
  upAxis?: string;
  metersPerUnit?: number;
}

export function emptySpec(): Spec {
  return {
    specifier: 'over',
    type: '',
    properties: new Map(),
    children: new Map(),
    variants: new Map(),
    selections: new Map(),
    arcs: [],
  };
}

export function specIn(specs: Map<string, Spec>, name: string): Spec {
  const spec = specs.get(name) ?? emptySpec();
  specs.set(name, spec);
  return spec;
}

export const arcFields = ['references', 'payload', 'inherits', 'inheritPaths', 'specializes'];
