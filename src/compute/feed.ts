/** How a back end likes a long list of queries to be handed over. */
export interface Feed {
  /** In one call: a multiple of 64. */
  readonly queries: number;
  /** Calls under way at once. */
  readonly calls: number;
}

/** Few enough to stay in the processor's caches. The threads have no use for a second call. */
export const CPU_FEED: Feed = { queries: 2 ** 18, calls: 1 };

/** Two of the largest dispatches in a call, and the next call's queries are made while the device works. */
export const GPU_FEED: Feed = { queries: 2 ** 21, calls: 2 };

/**
 * Makes `call` for consecutive ranges of `total` queries. Calls may overlap, and end in any order. The first is small
 * and runs alone, since it builds what the others share; the feed is read anew for each later one.
 */
export async function inCalls(
  total: number,
  backend: { readonly feed: Feed } | undefined,
  call: (first: number, count: number) => Promise<void>,
): Promise<void> {
  const underWay: Promise<void>[] = [];
  try {
    for (let first = 0; first < total;) {
      const { queries, calls } = first > 0 && backend ? backend.feed : CPU_FEED;
      const count = Math.min(queries, total - first);
      const made = call(first, count);
      // Its failure is met below, when its turn comes.
      made.catch(() => {});
      underWay.push(made);
      first += count;
      while (underWay.length >= calls) await underWay.shift();
    }
    await Promise.all(underWay);
  } finally {
    await Promise.allSettled(underWay);
  }
}
