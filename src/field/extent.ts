// Where the solid of a combined field may lie. Beyond its bounds, a field is at least growth · (distance − overhang).
import { unionOf } from '../geometry/bounds.ts';
import { quantities, type Field, type Traits } from './field.ts';
import { rangeOf, type Operand } from './pointwise.ts';

export type Extent = Pick<Traits, 'bounds' | 'overhang'> & { readonly growth: number };

/** An operand's extent, with the least value that it has anywhere. */
export type Term = Extent & { readonly low: number };

export function growthOf({ bounds, growth, quantity }: Field): number {
  return bounds ? (growth ?? Number(quantities[quantity].distance)) : 0;
}

/** How far beyond its bounds a field may be below a level, as far as that is known. */
export function reachOf(field: Field, level: number): number {
  const growth = growthOf(field);
  return (field.overhang ?? 0) + (growth > 0 ? Math.max(level, 0) / growth : 0);
}

export function termOf(operand: Operand): Term {
  const [low] = rangeOf(operand);
  if (typeof operand === 'number') return { growth: 0, low };
  return { bounds: operand.bounds, overhang: operand.overhang, growth: growthOf(operand), low };
}

export function negatedTerm(operand: Operand): Term {
  return { ...termOf(operand), growth: 0, low: -rangeOf(operand)[1] };
}

/** All that the terms cover, with nothing known of what lies beyond. */
export function extentOfAny(...terms: readonly Term[]): Extent {
  const boxes = terms.flatMap(({ bounds }) => bounds ?? []);
  return {
    bounds: boxes.length > 0 ? boxes.reduce(unionOf) : undefined,
    overhang: Math.max(...terms.map(({ overhang }) => overhang ?? 0)),
    growth: 0,
  };
}

export function extentOfSum(...terms: readonly Term[]): Extent {
  const growth = terms.reduce((sum, term) => sum + term.growth, 0);
  const dip = terms.reduce((sum, term) => sum + (term.growth > 0 ? term.growth * (term.overhang ?? 0) : -term.low), 0);
  const any = extentOfAny(...terms);
  return growth > 0 && dip < Infinity ? { ...any, growth, overhang: Math.max(dip / growth, 0) } : any;
}

export function extentOfProduct(a: Term, b: Term): Extent {
  const [growing, factor] = a.growth > 0 ? [a, b] : [b, a];
  return { ...extentOfAny(a, b), growth: growing.growth > 0 && factor.low > 0 ? growing.growth * factor.low : 0 };
}

/** The union of the two solids. With a field that has no end, it has none. */
export function extentOfMinimum(a: Term, b: Term): Extent {
  if ([a, b].some(({ bounds, low }) => !bounds && low < 0)) return { growth: 0 };
  return { ...extentOfAny(a, b), growth: Math.min(a.growth, b.growth) };
}

/** Their intersection, which lies within either. */
export function extentOfMaximum(a: Term, b: Term): Extent {
  const { growth, overhang } = b.growth > a.growth ? b : a;
  const any = extentOfAny(a, b);
  return growth > 0 ? { ...any, growth, overhang } : any;
}
