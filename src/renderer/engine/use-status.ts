import { useMemo } from 'react';
import { declarationAt } from '../../graph/groups/declare.ts';
import { downstreamOf } from '../editing/links.ts';
import { expandedId, expandedOf, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { statusOf, type NodeStatus } from './node-status.ts';

/** The status of a node that the node editor shows. */
export function useStatus(node: string): NodeStatus {
  const id = useDocument((state) => expandedId(node, state));
  const text = useEvaluation((state) => JSON.stringify(statusOf(state, id)));
  return useMemo(() => JSON.parse(text) as NodeStatus, [text]);
}

/** What a parameter that is left to Windvox came to. A field does its work where it is used, so that may be downstream. */
export function useChosen(node: string, name: string, automatic: boolean): string | undefined {
  const id = useDocument((state) => expandedId(node, state));
  return useEvaluation(({ statuses }) => {
    if (!automatic) return undefined;
    const status = statuses.get(id);
    if (name === 'voxelSize') return status?.cost && String(Number(status.cost.grid.voxelSize.toPrecision(3)));
    const isLazy = Object.values(declarationAt(expandedOf(), id)?.outputs ?? {}).some(({ type }) => type === 'field');
    const users = isLazy ? [...downstreamOf(expandedOf(), id)] : [id];
    return users.flatMap((each) => statuses.get(each)?.facts?.[name] ?? []).at(0);
  });
}
