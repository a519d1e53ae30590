import { useMemo, useRef } from 'react';
import type { Range, SlicePreview } from '../../engine/preview/protocol.ts';
import { scaleOf, type ColourScale } from './colour-scale.ts';

/** The slice's colour scale. While a stochastic field converges, it keeps the range of the first round. */
export function useScale(slice: SlicePreview | undefined): ColourScale | undefined {
  const firstRound = useRef<Range>(undefined);
  return useMemo(() => {
    if (!slice) return undefined;
    if ((slice.convergence?.round ?? 1) === 1) firstRound.current = slice.range;
    return scaleOf(slice, firstRound.current);
  }, [slice]);
}
