import { InputError } from '../../../core/errors.ts';
import { viewOf } from '../reader.ts';
import { truncated } from '../refusals.ts';
import { decodeText, startsWith } from '../text.ts';

export interface NpyHeader {
  /** As NumPy spells it, such as `<f4`. */
  readonly type: string;
  readonly shape: readonly number[];
  /** The first axis runs fastest. */
  readonly fortran: boolean;
  /** Where the numbers begin. */
  readonly start: number;
}

/** It needs only the first 4 KiB of the file. */
export function readNpyHeader(bytes: Uint8Array): NpyHeader {
  if (!startsWith(bytes, '\x93NUMPY'))
    throw new InputError('byte 0: it is not a NumPy file, as numpy.save writes them');
  if (bytes.length < 12) throw truncated(bytes.length, 'inside the header');
  const start = bytes[6] === 1 ? 10 + viewOf(bytes).getUint16(8, true) : 12 + viewOf(bytes).getUint32(8, true);
  if (start > bytes.length) throw truncated(bytes.length, 'inside the header');
  const header = decodeText(bytes.subarray(10, Math.min(start, 4096)));
  const type = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)|\[)/.exec(header);
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header);
  if (!type || !sizes) throw new InputError('byte 10: the header does not give a type and a shape');
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  return { type: type[1] ?? 'records', shape, fortran: /['"]fortran_order['"]\s*:\s*True/.test(header), start };
}
