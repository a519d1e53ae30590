import { InputError } from '../core/errors.ts';
import type { Bounds } from '../core/vector.ts';
import { boundsOf } from './bounds.ts';
import { indicesWhere } from './gather.ts';
import { isCloud, type Geometry, type Parts } from './geometry.ts';
import { select, withoutLoosePoints } from './select.ts';

/** The geometry's parts, or one part that holds all of it. */
export function partsOf({ parts, triangles, segments }: Geometry, name = ''): Parts {
  return (
    parts ?? {
      names: [name],
      ofTriangle: new Uint32Array(triangles.length / 3),
      ofSegment: new Uint32Array(segments.length / 2),
    }
  );
}

/** The faces and curves of the parts for which `keep` holds. */
export function selectParts(geometry: Geometry, keep: (part: number) => boolean): Geometry {
  const { names, ofTriangle, ofSegment } = partsOf(geometry);
  const kept = names.map((_, part) => keep(part));
  const among = (parts: Uint32Array): Uint32Array => indicesWhere(parts.length, (element) => kept[parts[element]]);
  return withoutLoosePoints(select(geometry, { faces: among(ofTriangle), segments: among(ofSegment) }));
}

/** The parts that match a pattern of `only`, if it has any, and none of `exclude`. Case is ignored. */
export function chooseParts(geometry: Geometry, only: readonly string[], exclude: readonly string[]): Geometry {
  if (only.length + exclude.length === 0) return geometry;
  const { names, cuts } = partsOf(geometry);
  const matching = (patterns: readonly string[]): boolean[] => {
    const found = patterns.map((pattern) => {
      const matched = names.map((name) => name !== '' && matches(name.toLowerCase(), pattern.toLowerCase(), '?'));
      if (!matched.includes(true)) throw new InputError(`No part matches "${pattern}"; ${listNames(names, 40)}`);
      return matched;
    });
    return names.map((_, part) => found.some((matched) => matched[part]));
  };
  const [wanted, unwanted] = [matching(only), matching(exclude)];
  const isKept = (part: number): boolean => !unwanted[part] && (only.length === 0 || wanted[part]);
  // A part keeps its holes unless they are excluded by name.
  const chosen = selectParts(geometry, (part) =>
    cuts?.[part].length ? !unwanted[part] && cuts[part].some(isKept) : isKept(part),
  );
  if (isCloud(chosen)) throw new InputError(`No part is left; ${listNames(names, 40)}`);
  return chosen;
}

/** The box around all but the parts that only cut. */
export function solidBoundsOf(geometry: Geometry): Bounds {
  const cuts = geometry.parts?.cuts;
  const adding = cuts ? selectParts(geometry, (part) => cuts[part].length === 0) : geometry;
  return boundsOf(isCloud(adding) ? geometry : adding);
}

/** The parts that add to a solid, in groups that the same parts are cut out of. */
export function cutGroups(geometry: Geometry): { kept: Geometry; cutter?: Geometry }[] {
  const { cuts = [], ...parts } = partsOf(geometry);
  const cuttersOf = parts.names.map((): number[] => []);
  cuts.forEach((targets, cutter) => targets.forEach((target) => cuttersOf[target].push(cutter)));
  const keyOf = (part: number): string | undefined => (cuts[part].length > 0 ? undefined : cuttersOf[part].join());
  const uncut = { ...geometry, parts };
  const groups = [...new Set(parts.names.map((_, part) => keyOf(part)))].flatMap((key) => {
    const kept = selectParts(uncut, (part) => keyOf(part) === key);
    if (key === undefined || isCloud(kept)) return [];
    const cutters = new Set(key.split(',').filter(Boolean).map(Number));
    const cutter = selectParts(uncut, (part) => cutters.has(part));
    return [{ kept, cutter: isCloud(cutter) ? undefined : cutter }];
  });
  if (groups.length === 0) throw new InputError('Every part is a negative one, so there is nothing to cut from');
  return groups;
}

/** In the pattern, `*` stands for any text, and `anyLetter` for any one character. */
export function matches(name: string, pattern: string, anyLetter?: string): boolean {
  // Where a mismatch goes back to: just past the last star, and one further in the name.
  let [star, resume] = [-1, 0];
  let at = 0;
  for (let letter = 0; letter < name.length;) {
    if (pattern[at] === '*') [star, resume] = [++at, letter];
    else if (at < pattern.length && (pattern[at] === name[letter] || pattern[at] === anyLetter))
      [at, letter] = [at + 1, letter + 1];
    else if (star < 0) return false;
    else [at, letter] = [star, ++resume];
  }
  return /^\**$/.test(pattern.slice(at));
}

export function listNames(names: readonly string[], most = 12): string {
  const distinct = [...new Set(names)].filter((name) => name !== '');
  if (distinct.length === 0) return 'this geometry has no named parts';
  const shown = distinct.slice(0, most).map((name) => `"${name}"`);
  return `the parts are ${shown.join(', ')}${distinct.length > shown.length ? ` and ${distinct.length - shown.length} more` : ''}`;
}
