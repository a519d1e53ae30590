import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphNode, ParameterValue } from '../../graph/document.ts';
import { newSurfaceValues } from '../../graph/nodes/shared/surface-parameters.ts';
import { own } from '../../graph/own.ts';
import { accepts } from '../../graph/parameters.ts';

/** Today's best values, by parameter. A released node's defaults must stay, so a new node states these. */
const STATED: Readonly<Record<string, ParameterValue>> = {
  rule: 'auto',
  colour: true,
  upright: true,
  ...newSurfaceValues,
};

export function newNode(declaration: NodeDeclaration, given: GraphNode['parameters'] = {}): GraphNode {
  const stated = Object.entries({ ...(declaration.category === 'Group' ? {} : STATED), ...given }).filter(
    ([name, value]) => {
      const parameter = own(declaration.parameters, name);
      return parameter && accepts(parameter, value) && value !== parameter.default;
    },
  );
  return { type: declaration.id, ...(stated.length > 0 && { parameters: Object.fromEntries(stated) }) };
}

/** The value that a new node has, which Reset goes back to. */
export function usualValue(declaration: NodeDeclaration, name: string): ParameterValue {
  return own(newNode(declaration).parameters, name) ?? declaration.parameters[name].default;
}
