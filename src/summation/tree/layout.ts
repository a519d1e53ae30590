// The layout of source records and tree nodes, in 32-bit words. The shaders and the AssemblyScript read these.
import type { Sources } from '../../compute/backend.ts';

/**
 * What a source record holds:
 *
 *     masses      x y z mass
 *     dipoles     x y z area | area × normal (3), 0
 *     triangles   a (3), Nx | b (3), Ny | c (3), Nz        with N = (b − a) × (c − a)
 */
export type SourceKind = 'masses' | 'dipoles' | 'triangles';

export const SOURCE_WORDS = { masses: 4, dipoles: 8, triangles: 12 } as const;

export function sourceKindOf(sources: Sources): SourceKind {
  if (sources.kind === 'triangles') return 'triangles';
  return sources.normals ? 'dipoles' : 'masses';
}

export function sourceCountOf(sources: Sources): number {
  return sources.kind === 'triangles' ? sources.triangles.length / 3 : sources.masses.length;
}

// A node. Node 0 is the root, and the children of a node lie side by side.

/** float x, y, z: the centre of the sources, weighted by |mass| or area. */
export const CENTRE = 0;
/** float: the diagonal of the box around the sources. Never 0. */
export const DIAGONAL = 3;
/** float: no source reaches further from the centre. */
export const RADIUS = 4;
/** uint: where a stackless walk goes when it skips this node's children. 0 ends the walk. */
export const NEXT = 5;
/** uint: 0 for a leaf, whose sources take the place of children. */
export const FIRST_CHILD = 6;
export const CHILD_COUNT = 7;
/** uint: the run of source records under this node. */
export const FIRST_SOURCE = 8;
export const SOURCE_COUNT = 9;
/**
 * floats: the coefficients of the node's far field, a Taylor series in d = centre − query.
 * A quadratic form lists xx, xy, xz, yy, yz, zz, and a cubic one xxx, xxy, xxz, xyy, xyz, xzz, yyy, yyz, yzz, zzz.
 * Each coefficient multiplies its monomial once.
 *
 * Masses, for any kernel f(r), with r = |d|:
 *
 *     order 0   m (1)           m f
 *     order 1   D (3)           + D·d f′/r
 *     order 2   t (1), Q (6)    + t f′/r + Q(d) (f″ − f′/r) / r²
 *
 * Dipoles and triangles, for 4π times the winding number, with R² = |d|² + softening²:
 *
 *     order 0   N (3)           N·d / R³
 *     order 1   t (1), Q (6)    + t / R³ + Q(d) / R⁵
 *     order 2   V (3), C (10)   + V·d / R⁵ + C(d) / R⁷
 */
export const MOMENTS = 10;

/** The stride of nodes: a multiple of four words. */
export function nodeWords(kind: SourceKind, order: 0 | 1 | 2): number {
  return (kind === 'masses' ? [12, 16, 24] : [16, 20, 36])[order];
}

export interface Tree {
  readonly kind: SourceKind;
  readonly order: 0 | 1 | 2;
  /** Records of `nodeWords(kind, order)` words, some of which hold the bits of a uint. */
  readonly nodes: Float32Array;
  /** Records of `SOURCE_WORDS[kind]` words, in the tree's order. */
  readonly sources: Float32Array;
}

/** Supplies the memory of a result. It need not be cleared. */
export type Allocate = (words: number) => Float32Array;
