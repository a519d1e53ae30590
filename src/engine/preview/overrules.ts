import type { Vec3 } from '../../core/vector.ts';
import type { GraphDocument } from '../../graph/document.ts';
import type { Overrule, Verdict } from './protocol.ts';
import { valueOf } from './walk.ts';

export const verdicts: readonly Verdict[] = ['fill', 'open'];

/** The places that a node lists under Fill and Open. */
export function overrulesOf(document: GraphDocument, node: string): Overrule[] {
  return verdicts.flatMap((verdict) =>
    String(valueOf(document.nodes[node], verdict) ?? '')
      .split(';')
      .filter((text) => text.trim() !== '')
      .map((text) => ({ node, verdict, place: text.split(',').map(Number) as unknown as Vec3 })),
  );
}
