import type { Task } from '../core/task.ts';
import { enclose, isSparse } from './enclose.ts';
import type { Field, Formula, Traits } from './field.ts';

/** A field that is worked out from others at the same points. However often one of those is used, it is sampled once. */
export function formulaField(traits: Omit<Traits, 'stochastic'>, formula: Formula): Field {
  const field: Field = {
    ...traits,
    stochastic: formula.inputs.some((input) => input.stochastic),
    formula,
    sample: (points, task, { coherent, errors, exact } = {}) =>
      evaluate(
        field,
        (source, part) => source.sample(points, part, { coherent, errors, exact }),
        (each, inputs) => each.values(inputs),
        task,
      ),
    enclose: formula.inputs.every(isSparse)
      ? (centres, radius, task) =>
          evaluate(
            field,
            (source, part) => enclose(source, centres, radius, part),
            (each, inputs) => each.spans(inputs),
            task,
          )
      : undefined,
  };
  return field;
}

async function evaluate<Result>(
  root: Field,
  ofSource: (source: Field, task: Task) => Promise<Result>,
  ofFormula: (formula: Formula, inputs: Result[]) => Result,
  task: Task,
): Promise<Result> {
  const order = inputsFirst(root);
  const lastUse = new Map(order.flatMap((field) => (field.formula?.inputs ?? []).map((input) => [input, field])));
  const sources = order.filter((field) => !field.formula).length;
  const results = new Map<Field, Result>();
  let done = 0;
  for (const field of order) {
    const { formula } = field;
    if (!formula) {
      results.set(field, await ofSource(field, task.part(done / sources, ++done / sources)));
      continue;
    }
    const inputs = formula.inputs.map((input) => results.get(input)!);
    results.set(field, ofFormula(formula, inputs));
    for (const input of formula.inputs) if (lastUse.get(input) === field) results.delete(input);
    await task.pause();
  }
  return results.get(root)!;
}

function inputsFirst(root: Field): Field[] {
  const order = new Set<Field>();
  const visit = (field: Field): void => {
    if (order.has(field)) return;
    field.formula?.inputs.forEach(visit);
    order.add(field);
  };
  visit(root);
  return [...order];
}
