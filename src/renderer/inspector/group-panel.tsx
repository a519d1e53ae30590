import type { ReactNode } from 'react';
import type { GraphDocument } from '../../graph/document.ts';
import { labelOf } from '../../graph/groups/declare.ts';
import { groupType, insideOf } from '../../graph/groups/group.ts';
import { own } from '../../graph/own.ts';
import type { Side } from '../editing/catalog.ts';
import { renameGroup, withInside } from '../editing/group-definitions.ts';
import { raiseSocket, renameSocket, socketNameOf } from '../editing/group-sockets.ts';
import { nameProblem, renameNode } from '../editing/nodes.ts';
import { TextField } from '../fields/text-field.tsx';
import { Icon } from '../shell/icon.tsx';
import { changedAt, documentOf, editDocument, graphOf, select, useDocument } from '../state/document.ts';
import { notify } from '../state/overlays.ts';
import { Panel } from './panel.tsx';

/** A node that was named after the group follows, since its name is the one that `--set` takes. */
function rename(name: string, typed: string): void {
  const next = typed.trim().replaceAll(/\s+/g, '-');
  const problem = nameProblem(documentOf().groups ?? {}, next);
  if (problem) return notify('warning', problem);
  const { inside, selected } = useDocument.getState();
  const follows = own(graphOf().nodes, name)?.type === groupType(name) && !nameProblem(graphOf().nodes, next);
  editDocument('Rename Group', (document) =>
    renameGroup(follows ? changedAt(document, inside, (graph) => renameNode(graph, name, next)) : document, name, next),
  );
  if (follows) select(selected.map((id) => (id === name ? next : id)));
}

function Sockets({ group, inside, side }: { group: string; inside: GraphDocument; side: Side }): ReactNode {
  const sockets = inside.sockets?.[`${side}s`] ?? [];
  function relabel(name: string, typed: string): void {
    const next = socketNameOf(typed);
    if (next === name) return;
    if (next === undefined) return notify('warning', 'A socket’s name is made of letters and digits.');
    if (sockets.some((socket) => socket.name === next)) return notify('warning', `The name “${typed}” is taken.`);
    editDocument('Rename Socket', (document) => renameSocket(document, group, side, name, next));
  }
  return sockets.map(({ name, type }, index) => (
    <div
      key={name}
      className={`group-socket type-${type}`}
      data-tip={side === 'input' ? `${labelOf(name)}\n\n--set NODE.${name}=VALUE` : undefined}
    >
      <span className="setting-label">{labelOf(side)}</span>
      <TextField
        label={`${labelOf(side)} ${index + 1}`}
        value={labelOf(name)}
        onChange={(typed) => relabel(name, typed)}
      />
      <button
        aria-label={`Move ${labelOf(name)} up`}
        disabled={index === 0}
        onClick={() =>
          editDocument('Move Socket', (document) => withInside(document, group, raiseSocket(inside, side, index)))
        }
      >
        <Icon name="up" />
      </button>
      <button
        aria-label={`Remove ${labelOf(name)}`}
        onClick={() =>
          editDocument('Remove Socket', (document) => renameSocket(document, group, side, name, undefined))
        }
      >
        <Icon name="close" />
      </button>
    </div>
  ));
}

/** A group's name and sockets, which all its nodes share. */
export function GroupPanel({ name }: { name: string }): ReactNode {
  const inside = insideOf(useDocument(documentOf), name);
  return (
    <Panel title="Group">
      <div className="setting">
        <span className="setting-label">Group Name</span>
        <TextField label="Group Name" value={name} onChange={(typed) => rename(name, typed)} />
      </div>
      <Sockets group={name} inside={inside} side="input" />
      <Sockets group={name} inside={inside} side="output" />
    </Panel>
  );
}
