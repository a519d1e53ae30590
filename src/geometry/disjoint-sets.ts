import { countUp } from './gather.ts';

/** Union-find over 0..count. The root of a set is its lowest member. */
export class DisjointSets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = countUp(count);
  }

  rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  /** Returns whether the two were apart. */
  join(a: number, b: number): boolean {
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    if (first < second) this.parents[second] = first;
    else this.parents[first] = second;
    return first !== second;
  }

  /** Numbers the sets from 0. */
  label(): { count: number; labels: Uint32Array } {
    const labels = new Uint32Array(this.parents.length);
    let count = 0;
    for (let member = 0; member < labels.length; member++) {
      const root = this.rootOf(member);
      labels[member] = root === member ? count++ : labels[root];
    }
    return { count, labels };
  }
}
