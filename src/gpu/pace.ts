/** Queries of one workgroup. shaders/tile.wgsl has the same number. */
export const WORKGROUP_QUERIES = 64;
export const LARGEST_TILE = 2 ** 20;

/** From a dispatch's submission to its end. A display driver resets the device after two seconds. */
const TARGET_MILLISECONDS = 100;
/** Even a small GPU runs this many lanes at once, so a smaller tile would end no sooner. */
export const LEAST_HARDWARE_TILE = 2048;
const FIRST_TILE = 512;
const GROWTH = 4;

/** Learns how many queries of one kind of work make a short dispatch on this device. */
export class Pace {
  queries: number;
  readonly #least: number;

  constructor(least: number) {
    this.#least = least;
    this.queries = Math.max(least, FIRST_TILE);
  }

  record(queries: number, milliseconds: number): void {
    const fitting = (queries * TARGET_MILLISECONDS) / Math.max(milliseconds, 0.01);
    // A small dispatch is mostly overhead: that it was quick says nothing against a larger one.
    if (milliseconds < TARGET_MILLISECONDS && fitting < this.queries) return;
    const next = Math.min(fitting, Math.max(this.queries, GROWTH * queries), LARGEST_TILE);
    this.queries = Math.max(this.#least, Math.floor(next / WORKGROUP_QUERIES) * WORKGROUP_QUERIES);
  }
}
