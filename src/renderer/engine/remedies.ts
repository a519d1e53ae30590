import type { Remedy } from '../../core/errors.ts';
import type { ParameterDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { pathTo, SEPARATOR } from '../../graph/groups/expand.ts';
import { linkInto, own, upstreamOf } from '../../graph/links.ts';
import { declarations } from '../../graph/nodes/index.ts';
import { accepts } from '../../graph/parameters.ts';
import { choiceLabel, declarationAt, socketsOf } from '../editing/catalog.ts';
import { insertAfter } from '../editing/insert.ts';
import { downstreamOf } from '../editing/links.ts';
import { newNode } from '../editing/new-node.ts';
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

/** Options of `bake` that are a node of their own, and no parameter. */
const STEPS: Readonly<Record<string, string>> = { repair: 'repair', fillDown: 'fill-down', samples: 'sample-surface' };

type Advice = [subject: string, action: Action];

/** Adds the step that the graph lacks, after the nearest geometry: the speaker's own, or what feeds it. */
function stepAdvice(speaker: string, { parameter: name, value }: Remedy): Advice | undefined {
  const expanded = expandedOf();
  const step = declarations.find(({ id, category, inputs, parameters }) =>
    name in STEPS ? id === STEPS[name] : category === 'Geometry' && inputs.geometry && own(parameters, name),
  );
  const [output] = [...upstreamOf(expanded, [speaker])].flatMap((node) =>
    socketsOf(declarationAt(expanded, node), 'output').flatMap(({ id, type }) =>
      type === 'geometry' ? { node, socket: id } : [],
    ),
  );
  if (!step || !output || value === false) return undefined;
  const label = `Add ${step.label}`;
  const run = (): void => {
    const path = pathTo(documentOf(), output.node);
    const from = { ...output, node: path[path.length - 1] };
    const node = newNode(step, value === undefined ? {} : { [name]: value });
    editDocument(label, (document) =>
      changedAt(document, path.slice(0, -1), (graph) => insertAfter(graph, node, from)?.document ?? graph),
    );
  };
  return [step.label, { label, run }];
}

function adviceOf(speaker: string, remedy: Remedy): Advice | undefined {
  const { parameter: name, value } = remedy;
  if (name === 'backend' && value === 'cpu')
    return ['the CPU', { label: 'Use the CPU', run: () => chooseBackend('cpu') }];
  if (name === 'bounds') return adviceOf(speaker, { ...remedy, parameter: 'grid', value: 'box' });
  const holder = holderOf(expandedOf(), speaker, remedy);
  // Another branch may have a node that repairs, which does not help this one.
  if (!holder || (name in STEPS && holder.node !== speaker)) return stepAdvice(speaker, remedy);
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
