import { expect, it } from 'vitest';
import { createRemarks, Report } from '../../src/graph/report.ts';

it('reports the method that made most evaluations, and adds up counts', () => {
  const report = new Report({});
  const task = report.task('threshold', createRemarks(), 0, 1);
  for (const [method, amount] of [
    ['exact', 5],
    ['barnes-hut', 90],
    ['exact', 5],
  ]) {
    task.state('method', method);
    task.count('evaluations', amount);
  }
  expect(report.summary([])).toMatchObject({ facts: { method: 'barnes-hut' }, counts: { evaluations: 100 } });
});
