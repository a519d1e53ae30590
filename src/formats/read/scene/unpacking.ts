import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';

/** How much one file may unpack to, in all. Ask before allocating. */
export class Allowance {
  private limit: number;
  private spent = 0;

  constructor(fileBytes: number) {
    this.limit = limits.freelyUnpackedBytes;
    this.add(fileBytes);
  }

  /** Another file belongs to the model. */
  add(fileBytes: number): void {
    this.limit = Math.min(this.limit + limits.unpackRatio * fileBytes, limits.fileBytes);
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (!(bytes >= 0 && this.spent <= this.limit)) {
      const sizes = `${formatCount(this.spent)} bytes or more, past the limit of ${formatCount(this.limit)}`;
      throw new InputError(`it would unpack to ${sizes} for a file of its size`);
    }
  }
}
