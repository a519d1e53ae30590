import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Bitmap } from '../../../geometry/material.ts';

/** An image whose header was read, so that its size can be judged before it is decoded. */
export interface OpenImage {
  readonly width: number;
  readonly height: number;
  decode(task: Task): Promise<Bitmap>;
}

export function damaged(format: string): InputError {
  return new InputError(`its ${format} data is damaged`);
}
