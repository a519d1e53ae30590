import type { Geometry } from '../../../geometry/geometry.ts';

/** The instances under one visit of a node that has a cutter among its children. */
export interface CutScope {
  readonly from: number;
  to: number;
}

/** An instance of a shape, as far as parts are concerned. */
export interface Member {
  readonly name: string;
  /** The innermost that it lies in. */
  readonly scope?: CutScope;
  /** What it is cut out of. */
  readonly cuts?: CutScope;
}

/**
 * A name for each instance's part. Cuts are stated between parts, so a part in a scope shares its name with nothing
 * outside it, and a cutter with nothing that is cut. Such a name gets a number.
 */
export function distinctNames(instances: readonly Member[]): string[] {
  const taken = new Set(instances.filter(({ scope }) => !scope).map(({ name }) => name));
  const lastNumbers = new Map<string, number>();
  const given = new Map<CutScope, Map<string, string>>();
  return instances.map(({ name, scope, cuts }) => {
    if (!scope) return name;
    const names = given.get(scope) ?? new Map<string, string>();
    const key = `${cuts ? '-' : '+'}${name}`;
    let distinct = names.get(key);
    if (distinct === undefined) {
      let number = lastNumbers.get(name) ?? 1;
      for (distinct = name; taken.has(distinct);) distinct = `${name} (${++number})`;
      lastNumbers.set(name, number);
      taken.add(distinct);
      given.set(scope, names.set(key, distinct));
    }
    return distinct;
  });
}

/** `names` has the part of each instance. */
export function withCuts(geometry: Geometry, instances: readonly Member[], names: readonly string[]): Geometry {
  const { parts } = geometry;
  if (!parts) return geometry;
  const indices = new Map(parts.names.map((name, index) => [name, index]));
  const targets = new Map<CutScope, number[]>();
  const cuts = parts.names.map((): number[] => []);
  for (const [i, { cuts: scope }] of instances.entries()) {
    const index = indices.get(names[i]);
    if (!scope || index === undefined) continue;
    if (!targets.has(scope)) {
      const solids = names.slice(scope.from, scope.to).filter((_, at) => !instances[scope.from + at].cuts);
      targets.set(
        scope,
        [...new Set(solids)].flatMap((name) => indices.get(name) ?? []),
      );
    }
    cuts[index] = targets.get(scope) as number[];
  }
  return { ...geometry, parts: { ...parts, cuts } };
}
