/** Items sorted into groups: those of group g are `items[starts[g]]` up to `items[starts[g + 1]]`. */
export interface Groups {
  readonly starts: Uint32Array;
  readonly items: Uint32Array;
}

/** Groups the indices of `labels` by their values, which are below `count`. */
export function groupBy(labels: ArrayLike<number>, count: number): Groups {
  const starts = new Uint32Array(count + 2);
  for (let item = 0; item < labels.length; item++) starts[labels[item] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  const items = new Uint32Array(labels.length);
  for (let item = 0; item < labels.length; item++) items[starts[labels[item] + 1]++] = item;
  return { starts, items };
}

export function membersOf({ starts, items }: Groups, group: number): Uint32Array {
  return items.subarray(starts[group], starts[group + 1]);
}
