import { extensionOf } from '../../formats/read/formats.ts';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument, Link } from '../../graph/document.ts';
import { closesCycle, linkInto } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { pathParameters } from '../../graph/paths.ts';
import { declarationAt, socketAt, titleOf } from './catalog.ts';
import { insertBetween } from './insert.ts';
import { connect, possibleLinks, sameSocket } from './links.ts';
import { newNode } from './new-node.ts';
import { freeId, renameNode } from './nodes.ts';

/** A way to get what a refused link was meant to do. */
export interface Conversion {
  readonly label: string;
  /** The graph after it. */
  readonly document: GraphDocument;
}

/** By the types at the link's ends, the nodes that turn one into the other. */
const CONVERTERS: Readonly<Record<string, readonly string[]>> = {
  'geometry field': ['winding-number', 'unsigned-distance'],
  'geometry volume': ['mesh-to-volume'],
  'field volume': ['threshold', 'voxelize'],
  'volume geometry': ['volume-to-mesh'],
  'volume field': ['sample-volume'],
  'number vector': ['combine-xyz'],
  'vector number': ['separate-xyz'],
};

/** The nodes that export each type. */
const EXPORTERS: Readonly<Record<string, string>> = { geometry: 'export-geometry', volume: 'export' };

/** What can be offered for a link between sockets of different types, best first. */
export function conversionsOf(graph: GraphDocument, link: Link): Conversion[] {
  const [given, taken] = [socketAt(graph, link.from, 'output')?.type, socketAt(graph, link.to, 'input')?.type];
  if (!given || !taken || given === taken || closesCycle(graph, link)) return [];
  const inserts = (CONVERTERS[`${given} ${taken}`] ?? []).flatMap((type) => {
    const declaration = declarationOf(type) as NodeDeclaration;
    const document = insertBetween(graph, newNode(declaration), link.from, [link.to])?.document;
    return document ? [{ label: `Insert ${declaration.label}`, document }] : [];
  });
  const exported = declarationAt(graph, link.to.node)?.category === 'Output' && taken in EXPORTERS;
  const exporter = exported ? declarationOf(EXPORTERS[given]) : undefined;
  const swap = exporter ? withExporter(graph, link, exporter) : [];
  // To convert back what was only just converted would lose detail, and nothing else.
  const undoes = CONVERTERS[`${taken} ${given}`]?.includes(graph.nodes[link.from.node].type);
  if (!undoes) return given === 'volume' ? [...swap, ...inserts] : [...inserts, ...swap];
  const [before] = Object.keys(declarationAt(graph, link.from.node)?.inputs ?? {});
  const from = linkInto(graph, { node: link.from.node, socket: before })?.from;
  if (!from || sameSocket(linkInto(graph, link.to)?.from, from)) return swap;
  return [...swap, { label: `Link ${titleOf(graph, from.node)} Instead`, document: connect(graph, { ...link, from }) }];
}

/** The Export node as one of another kind, which writes a file of the same name. */
function withExporter(graph: GraphDocument, { from, to }: Link, exporter: NodeDeclaration): Conversion[] {
  const [[name, { extensions }]] = pathParameters(exporter);
  const { type, parameters } = graph.nodes[to.node];
  const before = String(parameters?.[name] ?? '');
  const kept = before === '' || extensions.includes(extensionOf(before));
  const path = kept
    ? before
    : before.replace(/(\.[^./\\]*)?$/, `.${extensions.includes('stl') ? 'stl' : extensions[0]}`);
  const id = to.node === type ? freeId(graph, exporter.id) : to.node;
  const nodes = { ...graph.nodes, [to.node]: newNode(exporter, { [name]: path }) };
  const links = graph.links.filter((other) => other.to.node !== to.node);
  const swapped = renameNode({ ...graph, nodes, links }, to.node, id);
  const link = possibleLinks(swapped, from.node, id).find((other) => sameSocket(other.from, from));
  return link ? [{ label: `Use ${exporter.label}`, document: connect(swapped, link) }] : [];
}
