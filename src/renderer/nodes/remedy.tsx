import type { ReactNode } from 'react';
import { linkInto } from '../../graph/links.ts';
import { declarationAt } from '../editing/catalog.ts';
import { setParameter } from '../editing/nodes.ts';
import { advisedThickness } from '../engine/wording.ts';
import { edit, graphOf } from '../state/document.ts';

/** A button that takes the advice of a node's warnings, where they give a value. */
export function Remedy({ node, warnings }: { node: string; warnings: readonly string[] }): ReactNode {
  const [thickness] = warnings.flatMap((warning) => advisedThickness(warning) ?? []);
  const settable =
    declarationAt(graphOf(), node)?.parameters.thickness && !linkInto(graphOf(), { node, socket: 'thickness' });
  if (thickness === undefined || !settable) return undefined;
  return (
    <button
      className="button"
      onClick={() => edit('Set Thickness', (document) => setParameter(document, node, 'thickness', thickness))}
    >
      Set Thickness to {thickness}
    </button>
  );
}
