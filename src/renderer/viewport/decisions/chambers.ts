import type { Ray, Vector3 } from 'three';
import { overrulesOf, verdicts } from '../../../engine/preview/overrules.ts';
import type { ChamberPreview, Overrule } from '../../../engine/preview/protocol.ts';
import { expandedOf, setValues } from '../../state/document.ts';
import { pick } from '../pick.ts';

export const decisionColours = { capped: '#3fd68f', thickened: '#c58bff', open: '#3d9bff' } as const;

/** A solid chamber is met at its caps, so that a stray click on a mended body does not hollow it. */
export function chamberOn(
  ray: Ray,
  chambers: readonly ChamberPreview[],
  keeps: (point: Vector3) => boolean,
): ChamberPreview | undefined {
  const targets = chambers.map((thing) => {
    const byCaps = thing.solid && thing.mouth.triangles.length > 0 && thing.overrules.length === 0;
    return { thing, drawing: byCaps ? thing.mouth : thing.outline };
  });
  return pick(ray, targets, keeps);
}

/** What the chamber is, and what a click would do. */
export function wordsFor({ solid, mouth, overrules }: ChamberPreview): { state: string; action: string } {
  if (overrules.length > 0) return { state: solid ? 'Filled by you' : 'Opened by you', action: 'Take back' };
  if (!solid) return { state: mouth.triangles.length > 0 ? 'Open' : 'Hollow', action: 'Fill' };
  return { state: mouth.triangles.length > 0 ? 'Capped' : 'Filled', action: 'Open' };
}

const isAt = (a: Pick<Overrule, 'place'>, b: Pick<Overrule, 'place'>): boolean => a.place.join() === b.place.join();

function list(label: string, node: string, overrules: readonly Overrule[]): void {
  const texts = verdicts.map((name) => {
    const places = overrules.filter(({ verdict }) => verdict === name).map(({ place }) => place.join(','));
    return [name, places.join('; ') || undefined];
  });
  setValues(label, node, Object.fromEntries(texts));
}

export function takeBack(overrule: Overrule): void {
  const { node } = overrule;
  list(
    'Take Back',
    node,
    overrulesOf(expandedOf(), node).filter((other) => !isAt(other, overrule)),
  );
}

/** Fills or opens a chamber, or takes that back. The graph says which, since the picture may be a click behind. */
export function overrule({ node, place, solid, overrules }: ChamberPreview): void {
  const graph = expandedOf();
  if (!Object.hasOwn(graph.nodes, node)) return;
  const listed = overrulesOf(graph, node);
  const others = listed.filter((each) => !isAt(each, { place }) && !overrules.some((own) => isAt(own, each)));
  if (others.length < listed.length) return list('Take Back', node, others);
  const verdict = overrules.at(0)?.verdict ?? (solid ? 'open' : 'fill');
  list(verdict === 'fill' ? 'Fill Chamber' : 'Open Chamber', node, [...listed, { node, verdict, place }]);
}
