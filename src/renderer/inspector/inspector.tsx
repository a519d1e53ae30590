import type { ReactNode } from 'react';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { labelOf } from '../../graph/groups/declare.ts';
import { GROUP_INPUT, groupNameOf } from '../../graph/groups/group.ts';
import { linkInto, own } from '../../graph/links.ts';
import { applies, declarationAt, titleOf } from '../editing/catalog.ts';
import { isGroupEnd } from '../editing/fragment.ts';
import { expose } from '../editing/group-sockets.ts';
import { usualValue } from '../editing/new-node.ts';
import { nameProblem, renameNode } from '../editing/nodes.ts';
import { formatDuration } from '../editing/numbers.ts';
import { problemsOf } from '../engine/node-status.ts';
import { listOf, useStatus } from '../engine/use-status.ts';
import { ParameterField, resetParameter, tooltipOf } from '../fields/parameter-field.tsx';
import { TextField } from '../fields/text-field.tsx';
import { Cost, Remarks, unknownTypeWarning } from '../nodes/remarks.tsx';
import { Facts, type Fact } from '../shell/facts.tsx';
import { Icon } from '../shell/icon.tsx';
import { edit, graphOf, groupAt, select, useDocument } from '../state/document.ts';
import { notify } from '../state/overlays.ts';
import { GeometryReport } from './geometry-report.tsx';
import { GroupPanel } from './group-panel.tsx';
import { Panel } from './panel.tsx';

interface NodeProps {
  readonly document: GraphDocument;
  readonly id: string;
  readonly declaration: NodeDeclaration;
}

function Setting({ document, id, declaration, name }: NodeProps & { name: string }): ReactNode {
  const node = document.nodes[id];
  const parameter = declaration.parameters[name];
  const { label } = parameter;
  const link = linkInto(document, { node: id, socket: name });
  const changed =
    !link && String(own(node.parameters, name) ?? parameter.default) !== String(usualValue(declaration, name));
  const exposed = link && document.nodes[link.from.node].type === GROUP_INPUT;
  return (
    <div className={`setting ${parameter.type === 'path' ? 'wide' : ''}`} data-tip={tooltipOf(parameter)}>
      <span className="setting-label">{label}</span>
      {link ? (
        <span className="aside">
          {exposed ? `Input “${labelOf(link.from.socket)}”` : `From ${titleOf(document, link.from.node)}`}
        </span>
      ) : (
        <ParameterField {...{ id, node, declaration, name }} place="inspector" />
      )}
      <div className="setting-tools">
        {changed && (
          <button
            aria-label={`Reset ${label}`}
            data-tip={'Reset\n\nBackspace'}
            onClick={() => resetParameter(id, declaration, name)}
          >
            <Icon name="reset" />
          </button>
        )}
        {document.sockets && !link && (
          <button
            aria-label={`Expose ${label}`}
            data-tip={'Expose\nMakes this an input of the group, with this value as its default.'}
            onClick={() => edit(`Expose ${label}`, (graph) => expose(graph, { node: id, socket: name }))}
          >
            <Icon name="plus" />
          </button>
        )}
      </div>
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
  const status = useStatus(id);
  const { seconds, heldTo, cost, facts = {} } = status;
  const remarks = [...problemsOf(status), ...status.remarks.filter(({ tone }) => tone === 'info')];
  const time = heldTo ? `Time of preview at ${heldTo}` : 'Time';
  const rows: Fact[] = seconds === undefined ? [] : [{ label: time, value: formatDuration(seconds) }];
  if (cost) {
    rows.push(
      { label: 'Grid', value: <Cost {...cost} /> },
      { label: 'Voxel size', value: Number(cost.grid.voxelSize.toPrecision(4)) },
    );
  }
  for (const [name, value] of Object.entries(facts))
    rows.push({ label: labelOf(name), value: listOf(value)?.length ?? value });
  if (rows.length + remarks.length === 0) return undefined;
  return (
    <Panel title="Result">
      <Facts rows={rows} />
      <Remarks remarks={remarks} />
    </Panel>
  );
}

function rename(id: string, name: string): void {
  const problem = nameProblem(graphOf().nodes, name);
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
  const around = useDocument(({ document: whole, inside }) => groupAt(whole, inside));
  const group = id === undefined || isGroupEnd(document.nodes[id]) ? around : groupNameOf(document, type);
  return (
    <>
      <h2 className="area-header">
        {declaration && <span className={`swatch category-${declaration.category.toLowerCase()}`} />}
        {declaration?.label ?? type ?? 'Inspector'}
      </h2>
      <div className={`inspector-body ${document.sockets ? 'in-group' : ''}`}>
        {type === undefined ? (
          <p>Select a node to see all its settings. Drop a mesh or a scan on the window to make it a solid.</p>
        ) : (
          <p>{declaration?.description ?? unknownTypeWarning(type)}</p>
        )}
        {id !== undefined && <Naming id={id} />}
        {id !== undefined && declaration && <Settings {...{ document, id, declaration }} />}
        {group !== undefined && <GroupPanel name={group} />}
        {id !== undefined && <Result id={id} />}
        <GeometryReport />
      </div>
    </>
  );
}
