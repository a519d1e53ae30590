import { InputError } from '../core/errors.ts';
import type { NodeDeclaration, NumberParameter, ParameterDeclaration } from './declaration.ts';
import type { GraphNode, ParameterValue } from './document.ts';
import { own } from './own.ts';

/** What the parameter takes, to follow "must be". */
export function expectedOf(parameter: ParameterDeclaration): string {
  switch (parameter.type) {
    case 'number':
    case 'integer':
      return (parameter.type === 'integer' ? 'a whole number' : 'a number') + rangeOf(parameter);
    case 'vector':
      return 'three numbers, such as 1,0,0.5';
    case 'choice':
      return `one of ${parameter.choices.join(', ')}`;
    case 'boolean':
      return 'true or false';
    default:
      return 'text';
  }
}

function rangeOf({ min, max }: NumberParameter): string {
  if (max === undefined) return min === undefined ? '' : ` of at least ${min}`;
  return min === undefined ? ` up to the limit of ${max}` : ` from ${min} to the limit of ${max}`;
}

export function accepts(parameter: ParameterDeclaration, value: unknown): value is ParameterValue {
  switch (parameter.type) {
    case 'number':
    case 'integer':
      return (
        typeof value === 'number' &&
        (parameter.type === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value)) &&
        value >= (parameter.min ?? -Infinity) &&
        value <= (parameter.max ?? Infinity)
      );
    case 'vector':
      return Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
    case 'choice':
      return typeof value === 'string' && parameter.choices.includes(value);
    case 'boolean':
      return typeof value === 'boolean';
    default:
      return typeof value === 'string';
  }
}

/** Returns the value, or throws an `InputError` that calls the parameter `name`. */
export function checkParameter(parameter: ParameterDeclaration, value: unknown, name: string): ParameterValue {
  if (accepts(parameter, value)) return value;
  const given = typeof value === 'number' ? String(value) : JSON.stringify(value);
  throw new InputError(`${name} must be ${expectedOf(parameter)}, not ${given}`);
}

const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** The value that typed text stands for. The word for zero, such as `full`, is accepted too. */
export function parseParameter(parameter: ParameterDeclaration, text: string, name: string): ParameterValue {
  let value: unknown = text;
  if (parameter.type === 'number' || parameter.type === 'integer') {
    if (DECIMAL.test(text)) value = Number(text);
    else if (text === parameter.zero) value = 0;
  } else if (parameter.type === 'vector') {
    const parts = text.replaceAll(/^\[|\]$/g, '').split(',');
    if (parts.length === 3 && parts.every((part) => DECIMAL.test(part))) value = parts.map(Number);
  } else if (parameter.type === 'boolean' && (text === 'true' || text === 'false')) {
    value = text === 'true';
  }
  return checkParameter(parameter, value, name);
}

/** Every parameter of the node, checked, with defaults for those left out. */
export function parametersOf(declaration: NodeDeclaration, node: GraphNode): Record<string, ParameterValue> {
  const known = Object.keys(declaration.parameters);
  const stray = Object.keys(node.parameters ?? {}).find((name) => !known.includes(name));
  if (stray !== undefined) {
    throw new InputError(`${declaration.label} has no parameter "${stray}"; it has ${known.join(', ') || 'none'}`);
  }
  return Object.fromEntries(
    Object.entries(declaration.parameters).map(([name, parameter]) => {
      const given = own(node.parameters, name);
      return [name, given === undefined ? parameter.default : checkParameter(parameter, given, name)];
    }),
  );
}
