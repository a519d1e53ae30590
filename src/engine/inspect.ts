import { InputError } from '../core/errors.ts';
import { inspect } from '../geometry/inspect.ts';
import type { InspectionReport } from '../geometry/inspection.ts';
import type { Evaluation } from '../graph/evaluation.ts';
import type { InspectJob } from './protocol.ts';

export async function inspectOutput(evaluation: Evaluation, { target }: InspectJob): Promise<InspectionReport> {
  const geometry = await evaluation.value(target, { span: [0, 0.4] });
  if (typeof geometry !== 'object' || !('triangles' in geometry)) {
    throw new InputError(`${target.node}.${target.socket} is no geometry`);
  }
  return (await inspect(geometry, evaluation.compute.repair, evaluation.task.part(0.4, 1, 'inspect'))).report;
}
