import type { GraphDocument } from '../../graph/document.ts';
import { parsePlaces } from '../../graph/nodes/shared/side-parameters.ts';
import type { Overrule, Verdict } from './protocol.ts';
import { valueOf } from './walk.ts';

export const verdicts: readonly Verdict[] = ['fill', 'open'];

/** The places that a node lists under Fill and Open. */
export function overrulesOf(document: GraphDocument, node: string): Overrule[] {
  return verdicts.flatMap((verdict) =>
    parsePlaces(String(valueOf(document.nodes[node], verdict) ?? ''), verdict).map((place) => ({
      node,
      verdict,
      place,
    })),
  );
}
