import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument, ParameterValue } from '../../graph/document.ts';
import { declarationIn } from '../../graph/groups/declare.ts';
import { GROUP_INPUT, GROUP_OUTPUT, groupsUsedBy, groupType, insideOf, REROUTE } from '../../graph/groups/group.ts';
import { declarations } from '../../graph/nodes/index.ts';
import { own } from '../../graph/own.ts';
import { choiceLabel } from './catalog.ts';

/** A row of the add menu: a type of node, perhaps with one of its choices made. */
export interface Offer {
  readonly declaration: NodeDeclaration;
  readonly label: string;
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
}

/** What Blender and Houdini call the same thing, beside the `keywords` that nodes declare. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  shape: 'primitive',
  transform: 'move translate rotate scale place',
  repair: 'merge by distance recalculate normals clean up',
  'sample-surface': 'distribute points on faces scatter',
  'mesh-to-volume': 'mesh to sdf grid voxel remesh vdb from polygons bake',
  threshold: 'field to grid solid',
  shell: 'solidify hollow',
  offset: 'dilate erode grow shrink fatten',
  smooth: 'blur',
  'sdf-boolean': 'vdb combine',
  'volume-to-mesh': 'grid to mesh remesh convert vdb',
  export: 'save write',
  import: 'open read load file',
};

const OTHER_CHOICES: Readonly<Record<string, string>> = {
  box: 'cube',
  sphere: 'ball uv ico',
  plane: 'grid',
  union: 'unite merge',
  difference: 'subtract cut carve minus',
  intersection: 'intersect',
  'square-root': 'sqrt',
};

/** A choice says what its node does or makes if it has one of these names. Others are settings, and not offered. */
const TELLING_CHOICES = ['operation', 'shape', 'kind', 'pattern'];

/** Where several kinds of node have a choice of one name, such as Subtract, solids come first. */
const BY_LIKELIHOOD = ['Volume', 'Input', 'Geometry', 'Field', 'Math'];

/** The types of node that this graph may take. `within` names its group, which may hold nothing that holds it. */
export function typesFor(graph: GraphDocument, within?: string): NodeDeclaration[] {
  const holds = (name: string): boolean =>
    name === within || groupsUsedBy(graph, insideOf(graph, name).nodes).has(within ?? '');
  const hasOutput = Object.values(graph.nodes).some(({ type }) => type === GROUP_OUTPUT);
  const others = [
    ...Object.keys(graph.groups ?? {})
      .filter((name) => !holds(name))
      .toSorted()
      .map(groupType),
    ...(graph.sockets ? [GROUP_INPUT, ...(hasOutput ? [] : [GROUP_OUTPUT])] : []),
    REROUTE,
  ];
  return [...declarations, ...others.flatMap((type) => declarationIn(graph, type) ?? [])];
}

/** The nodes and choices that have every word of the query, best first. */
export function searchCatalog(types: readonly NodeDeclaration[], query: string): Offer[] {
  const phrase = query.trim().toLowerCase();
  const wanted = phrase.split(/\s+/);
  const has = (text: string): boolean => wanted.every((word) => text.toLowerCase().includes(word));
  const begins = (text: string): boolean => wanted.every((word) => ` ${text.toLowerCase()}`.includes(` ${word}`));
  const plain = types.map((declaration): Offer => ({ declaration, label: declaration.label }));
  if (phrase === '') return plain;

  const rank = ({ category }: NodeDeclaration): number => BY_LIKELIHOOD.indexOf(category) >>> 0;
  const choices = types
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((declaration) =>
      Object.entries(declaration.parameters).flatMap(([name, parameter]) =>
        (parameter.type === 'choice' && TELLING_CHOICES.includes(name) ? parameter.choices : []).map((choice) => ({
          declaration,
          label: `${declaration.label} › ${choiceLabel(choice)}`,
          parameters: { [name]: choice },
          words: `${choiceLabel(choice)} ${own(OTHER_CHOICES, choice) ?? ''}`,
        })),
      ),
    );
  const found = [
    ...plain.filter(({ label }) => label.toLowerCase() === phrase),
    ...plain.filter(({ label }) => label.toLowerCase().startsWith(phrase)),
    ...plain.filter(({ label }) => begins(label)),
    ...choices.filter(({ words }) => begins(words)),
    ...plain.filter(({ declaration: { id } }) => begins(own(OTHER_NAMES, id) ?? '')),
    ...plain.filter(({ declaration: { keywords = '' } }) => begins(keywords)),
    // "boolean difference" names a node and its choice, where "boolean" names the node alone.
    ...choices.filter(({ declaration: { label }, words }) => !begins(label) && begins(`${label} ${words}`)),
    ...plain.filter(({ declaration: { label, category, description } }) => has(`${label} ${category} ${description}`)),
  ];
  return [...new Set(found)];
}
