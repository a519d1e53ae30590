import type { InputError } from '../../../core/errors.ts';
import type { Lane } from '../scalars.ts';
import type { Element } from './header.ts';

/** Takes a list of one row. `items` is only good during the call. */
export type TakeList = (items: Float64Array, count: number) => void;

/** What is wanted of an element, by the index of the property. The others are skipped. */
export interface Wanted {
  readonly lanes: readonly (Lane | undefined)[];
  readonly lists: readonly (TakeList | undefined)[];
  /** Called when a row is complete. */
  readonly afterRow?: (row: number) => void;
}

/** The data of a PLY file, in text or binary. Elements and their rows are read in order. */
export interface Body {
  /** Refuses an element that cannot fit in what is left of the file, before anything is allocated for it. */
  checkRoom(element: Element): void;
  readRows(element: Element, wanted: Wanted, from: number, to: number): void;
  /** Names the row that is being read. */
  fault(cause: string): InputError;
}
