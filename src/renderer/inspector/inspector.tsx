import type { ReactNode } from 'react';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { linkInto, own } from '../../graph/links.ts';
import { applies, declarationAt } from '../editing/catalog.ts';
import { nameProblem, renameNode, setParameter } from '../editing/nodes.ts';
import { formatDuration } from '../editing/numbers.ts';
import { blankStatus } from '../engine/node-status.ts';
import { ParameterField, tooltipOf } from '../fields/parameter-field.tsx';
import { TextField } from '../fields/text-field.tsx';
import { Cost, Problems, Remark, unknownTypeWarning } from '../nodes/remarks.tsx';
import { Remedy } from '../nodes/remedy.tsx';
import { Facts, type Fact } from '../shell/facts.tsx';
import { Icon } from '../shell/icon.tsx';
import { edit, graphOf, select, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { notify } from '../state/overlays.ts';
import { GeometryReport } from './geometry-report.tsx';
import { Panel } from './panel.tsx';

interface NodeProps {
  readonly document: GraphDocument;
  readonly id: string;
  readonly declaration: NodeDeclaration;
}

function Setting({ document, id, declaration, name }: NodeProps & { name: string }): ReactNode {
  const node = document.nodes[id];
  const parameter = declaration.parameters[name];
  const given = own(node.parameters, name);
  const link = linkInto(document, { node: id, socket: name });
  const changed = !link && given !== undefined && String(given) !== String(parameter.default);
  const reset = (): void => edit(`Reset ${parameter.label}`, (present) => setParameter(present, id, name, undefined));
  return (
    <div className={`setting ${parameter.type === 'path' ? 'wide' : ''}`} data-tip={tooltipOf(parameter)}>
      <span className="setting-label">{parameter.label}</span>
      {link ? (
        <span className="aside">From {link.from.node}</span>
      ) : (
        <ParameterField {...{ id, node, declaration, name }} place="inspector" />
      )}
      {changed && (
        <button className="reset" aria-label={`Reset ${parameter.label}`} data-tip="Reset to Default" onClick={reset}>
          <Icon name="reset" />
        </button>
      )}
    </div>
  );
}

function Settings(props: NodeProps): ReactNode {
  const { document, id, declaration } = props;
  const names = Object.keys(declaration.parameters).filter((name) => applies(document.nodes[id], declaration, name));
  return ['Parameters', 'Advanced'].map((title, index) => {
    const shown = names.filter((name) => Boolean(declaration.parameters[name].advanced) === index > 0);
    return (
      shown.length > 0 && (
        <Panel key={title} title={title} className="parameters">
          {shown.map((name) => (
            <Setting key={`${id} ${name}`} {...props} name={name} />
          ))}
        </Panel>
      )
    );
  });
}

function Result({ id }: { id: string }): ReactNode {
  const status = useEvaluation(({ statuses }) => statuses.get(id) ?? blankStatus);
  const { seconds, cost, notes } = status;
  if (status === blankStatus) return undefined;
  const rows: Fact[] = seconds === undefined ? [] : [{ label: 'Time', value: formatDuration(seconds) }];
  if (cost) {
    rows.push(
      { label: 'Grid', value: <Cost {...cost} /> },
      { label: 'Voxel size', value: Number(cost.grid.voxelSize.toPrecision(4)) },
    );
  }
  return (
    <Panel title="Result">
      <Facts rows={rows} />
      <Problems {...status} />
      <Remedy node={id} warnings={status.warnings} />
      {notes.map((message) => (
        <Remark key={message} tone="info" message={message} />
      ))}
    </Panel>
  );
}

function rename(id: string, name: string): void {
  const problem = nameProblem(graphOf(), name);
  if (problem) return notify('warning', problem);
  edit('Rename', (document) => renameNode(document, id, name));
  select([name]);
}

function Naming({ id }: { id: string }): ReactNode {
  return (
    <div
      className="setting naming"
      data-tip={'Name\nHow the command line calls this node.\nwindvox run GRAPH --set NAME.PARAMETER=VALUE'}
    >
      <span className="setting-label">Name</span>
      <TextField label="Name" value={id} onChange={(name) => rename(id, name)} />
    </div>
  );
}

/** All about the active node. */
export function Inspector(): ReactNode {
  const document = useDocument(graphOf);
  const id = useDocument(({ selected }) => selected.at(-1));
  const declaration = id === undefined ? undefined : declarationAt(document, id);
  const type = id === undefined ? undefined : document.nodes[id].type;
  return (
    <>
      <h2 className="area-header">
        {declaration && <span className={`swatch category-${declaration.category.toLowerCase()}`} />}
        {declaration?.label ?? type ?? 'Inspector'}
      </h2>
      <div className="inspector-body">
        {type === undefined ? (
          <p>Select a node to see all its settings. Drop a mesh or a scan on the window to make it a solid.</p>
        ) : (
          <p>{declaration?.description ?? unknownTypeWarning(type)}</p>
        )}
        {id !== undefined && <Naming id={id} />}
        {id !== undefined && declaration && <Settings {...{ document, id, declaration }} />}
        {id !== undefined && <Result id={id} />}
        <GeometryReport node={id} />
      </div>
    </>
  );
}
