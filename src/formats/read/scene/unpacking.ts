import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';

/**
 * A fault at the end of a file is found only when the rest is read, so the cost of refusing one is set by how far it may
 * expand. These are tighter than `limits.unpackRatio`, which Draco needs. A flat, regular grid, the most that a real mesh
 * packs, comes to about 15 in 3MF and 7 in FBX; and a USDZ should not be compressed at all.
 */
export const unpackRatios = { threeMf: 25, fbx: 25, usdz: 6 } as const;

/** How much one file may unpack to, in all. Ask before allocating. */
export class Allowance {
  private limit: number;
  private readonly ratio: number;
  private spent = 0;

  constructor(fileBytes: number, ratio: number = limits.unpackRatio) {
    this.ratio = ratio;
    this.limit = limits.freelyUnpackedBytes;
    this.add(fileBytes);
  }

  /** Another file belongs to the model. */
  add(fileBytes: number): void {
    this.limit = Math.min(this.limit + this.ratio * fileBytes, limits.fileBytes);
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (!(bytes >= 0 && this.spent <= this.limit)) {
      const sizes = `${formatCount(this.spent)} bytes or more, past the limit of ${formatCount(this.limit)}`;
      throw new InputError(`it would unpack to ${sizes} for a file of its size`);
    }
  }
}
