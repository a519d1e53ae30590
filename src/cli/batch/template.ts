import { basename, extname, normalize } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { extensionAmong } from '../../formats/write/extension.ts';
import type { PathParameter } from '../../graph/declaration.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { resolvePath } from '../../graph/files.ts';
import { oldestVersionOf } from '../../graph/migrate.ts';
import { mapPaths as mapEveryPath, pathsOf, type PathUse } from '../../graph/paths.ts';
import { bakeDocument, bakeOptionNames } from '../../graph/recipes/bake.ts';
import { flagOf } from '../../graph/recipes/flags.ts';
import type { BakeOptions } from '../../graph/recipes/options.ts';
import type { Warn } from '../../graph/recipes/recipe.ts';
import type { Input } from './inputs.ts';

const INPUT = '{input}';
const EXAMPLE = "-o 'volumes/{name}.vdb'";

export interface TemplateOptions extends BakeOptions {
  readonly output?: string;
  readonly graph?: string;
  readonly set?: readonly string[];
}

/**
 * The expanded document with each path of the nodes that are not muted changed. Records hold a hash of the result, so
 * its form stays as it was released: the oldest version, and `parameters` on every node.
 */
export function mapPaths(document: GraphDocument, change: (use: PathUse) => string): GraphDocument {
  const { nodes, links } = mapEveryPath(document, (use) => (use.muted ? use.path : change(use)));
  const entries = Object.entries(nodes).map(([id, node]) => [id, { ...node, parameters: { ...node.parameters } }]);
  return { version: oldestVersionOf(document), nodes: Object.fromEntries(entries), links };
}

export function pathsIn(document: GraphDocument, access: PathParameter['access']): PathUse[] {
  return pathsOf(document).filter((use) => use.parameter.access === access && !use.muted);
}

/** The graph that every input goes through. Its paths start at the current folder, and hold placeholders. */
export async function createTemplate(options: TemplateOptions, warn: Warn): Promise<GraphDocument> {
  const { graph, output } = options;
  if (output !== undefined) checkPlaceholders(output);
  if (graph !== undefined) return fromGraph(graph, options);
  if (options.set) throw new InputError('--set needs --graph');
  if (output === undefined) throw new InputError(`Say where the outputs go, as in ${EXAMPLE}`);
  return bakeDocument(INPUT, output, options, warn);
}

export function fill(template: GraphDocument, { path: input, folder }: Input): GraphDocument {
  const extension = extname(input);
  const values: Record<string, string> = {
    name: basename(input, extension),
    ext: extension.slice(1),
    folder: folder || '.',
  };
  return mapPaths(template, ({ path }) => {
    if (path === INPUT) return input;
    return path && normalize(path.replaceAll(/\{(name|ext|folder)\}/g, (_, key: string) => values[key]));
  });
}

export function checkPlaceholders(output: string): void {
  const unknown = /\{(?!(name|ext|folder|frame)\})\w*\}/.exec(output);
  if (unknown) throw new InputError(`${output}: ${unknown[0]} is unknown; use {name}, {ext} or {folder}`);
  if (!/\.[^./\\]+$/.test(output)) throw new InputError(`${output}: give a name and a format too, as in ${EXAMPLE}`);
}

async function fromGraph(graph: string, options: TemplateOptions): Promise<GraphDocument> {
  // Commander sets `repair` to true when --no-repair is left out.
  const stray = bakeOptionNames.find((name) => options[name] !== undefined && (name !== 'repair' || !options.repair));
  if (stray) {
    const flag = stray === 'repair' ? '--no-repair' : flagOf(stray);
    throw new InputError(`${flag} does not go with --graph: use --set node.parameter=value`);
  }
  const { document, folder } = await (await import('../../node/load-document.ts')).loadDocument(graph, options.set);
  const isInput = ({ path }: PathUse): boolean => basename(path) === INPUT;
  const reads = pathsIn(document, 'read');
  const writes = pathsIn(document, 'write');
  const readBy = (type: string): PathUse[] => reads.filter(({ node }) => document.nodes[node].type === type);
  // Beside a mesh, a volume is a grid to follow or a tool to cut with.
  const imports = readBy('import').length > 0 ? readBy('import') : readBy('import-volume');
  const receivers = reads.some(isInput) ? reads.filter(isInput) : imports;
  const names = (slots: PathUse[]): string => slots.map(({ node }) => `"${node}"`).join(', ');
  if (receivers.length === 0) throw new InputError(`${graph} has no Import node to take the inputs`);
  if (receivers.length > 1 && !reads.some(isInput)) {
    const advice = `choose the one that takes the inputs, as in --set '${imports[0].node}.path=${INPUT}'`;
    throw new InputError(`${graph} has the Import nodes ${names(imports)}: ${advice}`);
  }
  if (writes.length === 0) throw new InputError(`${graph} has no Export node to run`);
  if (writes.length > 1 && options.output !== undefined) {
    const advice = `instead of -o, give each its path, as in --set '${writes[0].node}.path=volumes/{name}.vdb'`;
    throw new InputError(`${graph} has the Export nodes ${names(writes)}: ${advice}`);
  }
  return mapPaths(document, ({ node, parameter, path }) => {
    const saved = path && resolvePath(folder, path);
    if (parameter.access === 'read') return receivers.some((slot) => slot.node === node) ? INPUT : saved;
    const output = options.output ?? saved;
    if (!output) throw new InputError(`${graph}: the node "${node}" has no file; give one, as in ${EXAMPLE}`);
    extensionAmong(output, parameter.extensions, `the node "${node}"`);
    return output;
  });
}
