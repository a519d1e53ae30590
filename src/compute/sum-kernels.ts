// The kernels that a back end can sum. All else finds a kernel by its name here: its WebAssembly export (in camel case),
// its shader in shaders/kernels, its node, and the quantity of its field.

/** A kernel has one of these. `power` is its dimension as a power of length; `typical` suits a geometry of size 1. */
export const kernelParameters = {
  softening: { power: 1, mayBeZero: true, typical: 0.01 },
  sharpness: { power: -1, mayBeZero: false, typical: 50 },
} as const;

/** World value = scale × local value + offset. */
export interface Rescaling {
  readonly scale: number;
  readonly offset: number;
}

interface CommonTraits {
  readonly label: string;
  /** Whether its values are lengths that change by at most one for each unit moved. */
  readonly distance: boolean;
  readonly parameter: keyof typeof kernelParameters;
  /** The way back from a frame in which lengths were divided by `unit`, and masses by `massUnit`. */
  toWorld(unit: number, massUnit: number, parameter: number): Rescaling;
}

/** Sums over triangles, or over points with normals and areas. */
interface SurfaceTraits extends CommonTraits {
  readonly sources: 'surface';
}

/** Sums over points with masses, by their distance alone. */
export interface MassTraits extends CommonTraits {
  readonly sources: 'masses' | 'positive masses';
  /** The mass of a point that has none: 1, or its share of a total of 1. */
  readonly impliedMass: 'one' | 'share';
  /** The plain float64 sum that every method and back end is held against. */
  reference(masses: Float32Array, distances: Float64Array, parameter: number): number;
}

export type KernelTraits = SurfaceTraits | MassTraits;

export const sumKernels = {
  /** Σ a n·(p − q) / (4π (r² + softening²)^1.5) over points; solid angles over 4π for triangles, unsoftened. */
  winding: {
    label: 'Winding number',
    distance: false,
    parameter: 'softening',
    sources: 'surface',
    toWorld: () => ({ scale: 1, offset: 0 }),
  },
  /** −Σ m / (r + softening). Without softening, a source on top of the query is left out. */
  potential: {
    label: 'Potential',
    distance: false,
    parameter: 'softening',
    sources: 'masses',
    impliedMass: 'share',
    toWorld: (unit, massUnit) => ({ scale: massUnit / unit, offset: 0 }),
    reference: (masses, distances, softening) =>
      distances.reduce((sum, r, i) => (r + softening > 0 ? sum - masses[i] / (r + softening) : sum), 0),
  },
  /** −log(Σ m exp(−sharpness r)) / sharpness */
  'smooth-distance': {
    label: 'Smooth distance',
    distance: true,
    parameter: 'sharpness',
    sources: 'positive masses',
    impliedMass: 'one',
    toWorld: (unit, massUnit, sharpness) => ({ scale: unit, offset: -Math.log(massUnit) / sharpness }),
    reference(masses, distances, sharpness) {
      const nearest = distances.reduce((least, r) => Math.min(least, r), Infinity);
      const sum = distances.reduce((total, r, i) => total + masses[i] * Math.exp(sharpness * (nearest - r)), 0);
      return nearest - Math.log(sum) / sharpness;
    },
  },
} as const satisfies Record<string, KernelTraits>;

export type KernelName = keyof typeof sumKernels;

export const kernelNames = Object.keys(sumKernels) as KernelName[];

/** A kernel with the value of its parameter, such as `{ name: 'potential', softening: 0.1 }`. */
export type Kernel = {
  [Name in KernelName]: { readonly name: Name } & Readonly<Record<(typeof sumKernels)[Name]['parameter'], number>>;
}[KernelName];

export function isKernelName(name: string): name is KernelName {
  return Object.hasOwn(sumKernels, name);
}

export function traitsOf(name: KernelName): KernelTraits {
  return sumKernels[name];
}

export function parameterOf(kernel: Kernel): number {
  return Reflect.get(kernel, sumKernels[kernel.name].parameter) as number;
}

/** Without a value, the parameter is typical of a geometry of size 1. */
export function kernelWith(name: KernelName, value?: number): Kernel {
  const { parameter } = sumKernels[name];
  return { name, [parameter]: value ?? kernelParameters[parameter].typical } as Kernel;
}
