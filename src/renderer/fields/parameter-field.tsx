import type { ReactNode } from 'react';
import { longestSide } from '../../geometry/bounds.ts';
import type { NodeDeclaration, NumberParameter, ParameterDeclaration } from '../../graph/declaration.ts';
import type { GraphNode, ParameterValue } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { own } from '../../graph/own.ts';
import { choosePath } from '../documents/choose-path.ts';
import { valueOf } from '../editing/catalog.ts';
import { newNode, usualValue } from '../editing/new-node.ts';
import { setParameter } from '../editing/nodes.ts';
import { formatNumber } from '../editing/numbers.ts';
import type { Scales } from '../editing/units.ts';
import { useChosen, useNames } from '../engine/use-status.ts';
import { edit, expandedId, expandedOf } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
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

/** The voxel size of a node's grid, else of the nearest before it, else of any; and the size of the model in view. */
function sizesAt(id: string): Omit<Scales, 'unit'> {
  const { statuses } = useEvaluation.getState();
  const nodes = [...upstreamOf(expandedOf(), [expandedId(id)]), ...statuses.keys()];
  const bounds = usePreviews.getState().scene?.bounds;
  const voxel = nodes.flatMap((node) => statuses.get(node)?.cost?.grid.voxelSize ?? []).at(0);
  return { voxel, model: bounds && longestSide(bounds) };
}

export function resetParameter(id: string, declaration: NodeDeclaration, name: string): void {
  const stated = own(newNode(declaration).parameters, name);
  edit(`Reset ${declaration.parameters[name].label}`, (graph) => setParameter(graph, id, name, stated));
}

/** The control for one parameter, made from its declaration. */
export function ParameterField(props: Props): ReactNode {
  const { id, declaration, name } = props;
  const reset = declaration.parameters[name].type === 'path' ? undefined : () => resetParameter(id, declaration, name);
  return (
    <div className="parameter-field" data-parameter={name} onReset={reset}>
      <Control {...props} />
    </div>
  );
}

function Control({ id, node, declaration, name, place }: Props): ReactNode {
  const parameter = declaration.parameters[name];
  const { label } = parameter;
  const value = valueOf(node, declaration, name);
  const caption = place === 'node' ? label : '';
  const { unit, zero } = parameter as Partial<NumberParameter>;
  const angle = unit === 'degrees';
  const typical = usePreviews(({ scene }) =>
    unit === 'units' && scene?.bounds ? longestSide(scene.bounds) / 5 : undefined,
  );
  const chosen = useChosen(id, name, value === 'auto' || (value === 0 && zero === 'automatic'));
  const names = useNames(id, name);
  const sizes = (): Omit<Scales, 'unit'> => sizesAt(id);
  const set = (next: ParameterValue, gesture?: object): void => {
    if (JSON.stringify(next) !== JSON.stringify(value))
      edit(`Change ${label}`, (document) => setParameter(document, id, name, next), gesture);
  };

  switch (parameter.type) {
    case 'number':
    case 'integer': {
      const { min, max } = parameter;
      const range = { min, max, typical, angle, integer: parameter.type === 'integer' };
      return (
        <NumberField
          {...{ label, caption, range, unit, zero, chosen, sizes }}
          value={value as number}
          standard={usualValue(declaration, name) as number}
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
              range={{ angle, integer: unit === 'voxels', typical: typical ?? (unit === 'voxels' ? 100 : 1) }}
              {...{ unit, sizes }}
              onChange={(part, gesture) => set(parts.with(index, part), gesture)}
            />
          ))}
        </div>
      );
    }
    case 'choice':
      return (
        <ChoiceField
          {...{ label, caption, chosen }}
          choices={parameter.choices}
          value={value as string}
          onChange={set}
        />
      );
    case 'boolean':
      return (
        <label className="switch">
          <input type="checkbox" aria-label={label} checked={value === true} onChange={() => set(!value)} />
          {caption}
        </label>
      );
    case 'text':
      if (names.length > 0) {
        const shown = String(value) || names[0];
        return <ChoiceField {...{ label, caption }} choices={names} value={shown} labelOf={String} onChange={set} />;
      }
      return <TextField label={label} placeholder={label} value={value as string} onChange={set} />;
    case 'path':
      return (
        <PathField
          parameter={parameter}
          value={value as string}
          compact={place === 'node'}
          onChange={set}
          onBrowse={() =>
            attempt(() => choosePath({ node: expandedId(id), name, parameter, path: String(value), muted: false }))
          }
        />
      );
  }
}
