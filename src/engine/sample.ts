import { InputError } from '../core/errors.ts';
import type { Evaluation } from '../graph/evaluation.ts';
import type { Samples } from '../summation/samples.ts';
import type { SampleJob } from './protocol.ts';

export async function sample(evaluation: Evaluation, { field: address, points, errors }: SampleJob): Promise<Samples> {
  const field = await evaluation.value(address, { span: [0, 0.2] });
  if (typeof field !== 'object' || !('sample' in field))
    throw new InputError(`${address.node}.${address.socket} is no field`);
  const task = evaluation.task.part(0.2, 1, 'evaluate-field');
  const samples = await field.sample(points, task, { errors });
  task.count('queries', samples.values.length);
  return {
    values: samples.values,
    ...(errors && { errors: samples.errors ?? new Float32Array(samples.values.length) }),
  };
}
