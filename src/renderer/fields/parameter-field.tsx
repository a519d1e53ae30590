import type { ReactNode } from 'react';
import { longestSide } from '../../geometry/bounds.ts';
import type { NodeDeclaration, ParameterDeclaration } from '../../graph/declaration.ts';
import type { GraphNode, ParameterValue } from '../../graph/document.ts';
import { choosePath } from '../documents/choose-path.ts';
import { valueOf } from '../editing/catalog.ts';
import { setParameter } from '../editing/nodes.ts';
import { formatNumber } from '../editing/numbers.ts';
import { edit } from '../state/document.ts';
import { attempt } from '../state/overlays.ts';
import { usePreviews } from '../viewport/view-store.ts';
import { ChoiceField } from './choice-field.tsx';
import { NumberField } from './number-field.tsx';
import { PathField } from './path-field.tsx';
import { TextField } from './text-field.tsx';

interface Props {
  readonly id: string;
  readonly node: GraphNode;
  readonly declaration: NodeDeclaration;
  readonly name: string;
  /** In the inspector the label stands beside the control; on a node, within it. */
  readonly place: 'node' | 'inspector';
}

export function tooltipOf(parameter: ParameterDeclaration): string {
  const facts: string[] = [];
  if (parameter.type === 'number' || parameter.type === 'integer') {
    const { min, max, zero, unit } = parameter;
    if (min !== undefined) facts.push(`Min ${formatNumber(min)}`);
    if (max !== undefined) facts.push(`Max ${formatNumber(max)}`);
    facts.push(`Default ${parameter.default === 0 && zero ? zero : formatNumber(parameter.default)}`);
    if (zero) facts.push(`0 is ${zero}`);
    if (unit) facts.push(unit === 'units' ? 'In the input’s units' : `In ${unit}`);
  }
  if (parameter.type === 'path') facts.push(parameter.extensions.map((extension) => `.${extension}`).join(' '));
  return [parameter.label, parameter.description, facts.join(' · ')].join('\n').trim();
}

/** The control for one parameter, made from its declaration. */
export function ParameterField({ id, node, declaration, name, place }: Props): ReactNode {
  const parameter = declaration.parameters[name];
  const { label } = parameter;
  const value = valueOf(node, declaration, name);
  const caption = place === 'node' ? label : '';
  const isLength = 'unit' in parameter && parameter.unit === 'units';
  const typical = usePreviews(({ scene }) => (isLength && scene?.bounds ? longestSide(scene.bounds) / 5 : undefined));
  const set = (next: ParameterValue, gesture?: object): void => {
    if (JSON.stringify(next) !== JSON.stringify(value))
      edit(`Change ${label}`, (document) => setParameter(document, id, name, next), gesture);
  };

  switch (parameter.type) {
    case 'number':
    case 'integer': {
      const { min, max, unit, zero } = parameter;
      const range = { min, max, typical, integer: parameter.type === 'integer' };
      return (
        <NumberField
          {...{ label, caption, range, unit, zero }}
          value={value as number}
          standard={parameter.default}
          onChange={set}
        />
      );
    }
    case 'vector': {
      const parts = value as readonly number[];
      return (
        <div className="vector">
          {caption && <span className="vector-label">{caption}</span>}
          {['X', 'Y', 'Z'].map((axis, index) => (
            <NumberField
              key={axis}
              label={`${label} ${axis}`}
              caption={axis}
              value={parts[index]}
              standard={parameter.default[index]}
              range={{ typical }}
              unit={parameter.unit}
              onChange={(part, gesture) => set(parts.with(index, part), gesture)}
            />
          ))}
        </div>
      );
    }
    case 'choice':
      return <ChoiceField {...{ label, caption }} choices={parameter.choices} value={value as string} onChange={set} />;
    case 'boolean':
      return (
        <label className="switch">
          <input type="checkbox" aria-label={label} checked={value === true} onChange={() => set(!value)} />
          {caption}
        </label>
      );
    case 'text':
      return <TextField label={label} placeholder={label} value={value as string} onChange={set} />;
    case 'path':
      return (
        <PathField
          parameter={parameter}
          value={value as string}
          compact={place === 'node'}
          onChange={set}
          onBrowse={() => attempt(() => choosePath(id, name))}
        />
      );
  }
}
