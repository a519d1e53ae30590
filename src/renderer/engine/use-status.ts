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

/** The names that a node found for a text parameter, such as a file's animations: the fact of that name in the plural. */
export function useNames(node: string, name: string): string[] {
  const id = useDocument((state) => expandedId(node, state));
  const text = useEvaluation(({ statuses }) => statuses.get(id)?.facts?.[`${name}s`]);
  return useMemo(() => listOf(text) ?? [], [text]);
}

/** A fact that is a list is written as JSON. */
export function listOf(fact: string | undefined): string[] | undefined {
  return fact?.startsWith('["') ? (attemptParse(fact) as string[] | undefined) : undefined;
}

function attemptParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
