import type { Remedy } from '../../core/errors.ts';
import type { ParameterDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { pathTo, SEPARATOR } from '../../graph/groups/expand.ts';
import { linkInto, own, upstreamOf } from '../../graph/links.ts';
import { accepts } from '../../graph/parameters.ts';
import { choiceLabel, declarationAt } from '../editing/catalog.ts';
import { downstreamOf } from '../editing/links.ts';
import { withRepair } from '../editing/sources.ts';
import { focusParameter } from '../inspector/focus.ts';
import {
  changedAt,
  documentOf,
  editDocument,
  expandedOf,
  homeOf,
  selectExpanded,
  setValues,
} from '../state/document.ts';
import type { Action } from '../state/overlays.ts';
import { chooseBackend } from './jobs.ts';
import type { Remark } from './node-status.ts';

/** A remark in the editor's words, and the button that takes its advice, if this graph allows one. */
export interface Worded {
  readonly text: string;
  readonly action?: Action;
}

/** The nearest node with that parameter: the one that spoke, then those that feed it, then those that it feeds. */
function holderOf(
  document: GraphDocument,
  speaker: string,
  { parameter: name, value }: Remedy,
): { node: string; parameter: ParameterDeclaration } | undefined {
  for (const node of [...upstreamOf(document, [speaker]), ...downstreamOf(document, speaker)]) {
    const parameter = own(declarationAt(document, node)?.parameters, name);
    if (!parameter || document.nodes[node].muted || linkInto(document, { node, socket: name })) continue;
    // Transform's scale is no change of units, as Import's is.
    if (value === undefined ? parameter.type !== 'vector' || node === speaker : accepts(parameter, value))
      return { node, parameter };
  }
  return undefined;
}

function adviceOf(speaker: string, remedy: Remedy): [subject: string, action: Action] | undefined {
  const { parameter: name, value } = remedy;
  if (name === 'backend' && value === 'cpu')
    return ['the CPU', { label: 'Use the CPU', run: () => chooseBackend('cpu') }];
  const holder = holderOf(expandedOf(), speaker, remedy);
  if (name === 'repair' && value === true && holder?.node !== speaker) {
    const path = pathTo(documentOf(), speaker);
    const repaired = (document: GraphDocument): GraphDocument =>
      changedAt(document, path.slice(0, -1), (graph) => withRepair(graph, path[path.length - 1]));
    return ['Repair', { label: 'Add Repair', run: () => editDocument('Add Repair', repaired) }];
  }
  if (!holder) return undefined;
  const { node, parameter } = holder;
  const { label } = parameter;
  if (value === undefined) {
    const show = (): void => {
      const home = homeOf(documentOf(), node, name);
      selectExpanded(home.path.join(SEPARATOR));
      focusParameter(home.name);
    };
    const owner = node === speaker ? '' : `${declarationAt(expandedOf(), node)?.label}’s `;
    return [owner + label, { label: `Set ${label}…`, run: show }];
  }
  const run = (): void => setValues(`Set ${label}`, node, { [name]: value });
  if (typeof value === 'boolean') {
    const [state, title] = value ? ['on', 'On'] : ['off', 'Off'];
    return [`turning ${state} ${label}`, { label: `Turn ${title} ${label}`, run }];
  }
  const shown = parameter.type === 'choice' ? choiceLabel(String(value)) : value;
  const subject = typeof value === 'number' ? `a ${label} of ${shown}` : `${label} “${shown}”`;
  return [subject, { label: `Set ${label} to ${shown}`, run }];
}

export function worded({ node, message, remedy }: Remark): Worded {
  const advice = remedy && Object.hasOwn(expandedOf().nodes, node) ? adviceOf(node, remedy) : undefined;
  // Any other first word may be a file's name.
  const text = message.replace(/^(the|a) /, (article) => article[0].toUpperCase() + article.slice(1));
  return remedy && advice ? { text: `${text}; ${advice[0]} ${remedy.effect}`, action: advice[1] } : { text };
}
