import { useMemo } from 'react';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { meaningOf } from '../editing/meaning.ts';
import { emptyDocument, graphOf, useDocument } from '../state/document.ts';

export interface Meaning {
  readonly document: GraphDocument;
  readonly address?: SocketAddress;
}

/** An output and what feeds it. It stays the same object through edits that cannot change that output. */
export function useMeaning(pick: (document: GraphDocument) => SocketAddress | undefined): Meaning {
  const text = useDocument((state) => {
    const address = pick(graphOf(state));
    return JSON.stringify({ address, document: address ? meaningOf(graphOf(state), address.node) : emptyDocument });
  });
  return useMemo(() => JSON.parse(text) as Meaning, [text]);
}
