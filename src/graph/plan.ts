import { InputError } from '../core/errors.ts';
import { extensionAmong } from '../formats/write/extension.ts';
import type { Cache } from './cache.ts';
import type { NodeDeclaration } from './declaration.ts';
import type { NodeType } from './define-node.ts';
import type { GraphDocument, Link, ParameterValue, SocketAddress } from './document.ts';
import { atFrame, resolvePath, type Files } from './files.ts';
import { hashOf } from './hash.ts';
import { closesCycle, linkInto, own, passedLink, typeProblem } from './links.ts';
import { NodeError, onNode } from './node-error.ts';
import { nodeTypes } from './nodes/index.ts';
import { parametersOf } from './parameters.ts';
import { pathParameters } from './paths.ts';

/** A node that is checked and ready to run. */
export interface Step {
  readonly node: string;
  readonly type: NodeType;
  /** With defaults filled in and paths resolved. */
  readonly parameters: Readonly<Record<string, ParameterValue>>;
  /** What is linked to its inputs and parameters, past any muted nodes. */
  readonly sources: ReadonlyMap<string, Source>;
  /** The steps of this plan that it feeds. */
  readonly consumers: Step[];
  /** A hash of all that decides its result. */
  readonly key: string;
}

export interface Source {
  readonly step: Step;
  readonly socket: string;
}

export interface PlanOptions {
  readonly document: GraphDocument;
  readonly folder?: string;
  readonly frame?: number;
  readonly files: Files;
  readonly cache: Cache;
  /** Results differ between back ends in their last digits. */
  readonly variant: string;
  readonly maxResolution?: number;
}

/** Turns nodes into steps, and so finds every fault of the graph itself before any work is done. */
export class Plan {
  /** Each step comes after those that feed it. */
  readonly steps = new Map<string, Step>();
  private readonly options: PlanOptions;

  constructor(options: PlanOptions) {
    this.options = options;
  }

  async output(address: SocketAddress): Promise<Source> {
    const source = await this.follow(address);
    if (source) return source;
    throw new NodeError(address.node, new InputError('This node is muted, and has nothing to pass on to this output'));
  }

  async step(node: string): Promise<Step> {
    const known = this.steps.get(node);
    if (known) return known;
    const step = await onNode(node, () => this.createStep(node));
    for (const source of step.sources.values()) source.step.consumers.push(step);
    this.steps.set(node, step);
    return step;
  }

  private typeOf(node: string): NodeType {
    const name = own(this.options.document.nodes, node)?.type;
    if (name === undefined) throw new InputError(`The graph has no node "${node}"`);
    const type = nodeTypes.get(name);
    if (type) return type;
    throw new NodeError(node, new InputError(`This version of Windvox has no node of type "${name}"`));
  }

  /** The step behind an output, or nothing where a muted node ends the way. */
  private async follow({ node, socket }: SocketAddress): Promise<Source | undefined> {
    const { document } = this.options;
    if (own(document.nodes, node)?.muted) {
      const link = passedLink(document, { node, socket });
      return link && onNode(node, () => this.followLink(link));
    }
    const { label, outputs } = this.typeOf(node).declaration;
    if (!own(outputs, socket)) throw new NodeError(node, new InputError(`${label} has no output "${socket}"`));
    return { step: await this.step(node), socket };
  }

  private followLink(link: Link): Promise<Source | undefined> {
    const { document } = this.options;
    const problem = closesCycle(document, link) ? 'The node depends on its own result' : typeProblem(document, link);
    if (problem) throw new InputError(problem);
    return this.follow(link.from);
  }

  private async createStep(node: string): Promise<Step> {
    const { document, folder = '', frame, variant } = this.options;
    const type = this.typeOf(node);
    const { declaration } = type;
    const parameters = parametersOf(declaration, document.nodes[node]);
    const sources = await this.sourcesOf(node, declaration);
    const contents: string[] = [];
    for (const [name, parameter] of Object.entries(declaration.parameters)) {
      if (parameter.type !== 'path') continue;
      if (parameters[name] === '') throw new InputError(`${declaration.label} has no file: choose one`);
      const path = resolvePath(folder, atFrame(String(parameters[name]), frame));
      parameters[name] = path;
      if (parameter.access === 'read') contents.push(await this.identify(path));
      else extensionAmong(path, parameter.extensions, declaration.label);
    }
    const linked = [...sources].map(([name, { step, socket }]) => [name, step.key, socket]);
    const settings = Object.entries(parameters).filter(([name]) => !sources.has(name));
    // Files read alike on every back end.
    const where = declaration.category === 'Input' ? [] : [variant, this.capOf(parameters, sources)];
    return {
      node,
      type,
      parameters,
      sources,
      consumers: [],
      key: hashOf([
        declaration.id,
        settings,
        linked.toSorted(byName),
        contents,
        where,
        declaration.traits?.includes('animated') && frame,
      ]),
    };
  }

  private async sourcesOf(node: string, { label, inputs }: NodeDeclaration): Promise<Map<string, Source>> {
    const { document } = this.options;
    const sources = new Map<string, Source>();
    for (const link of document.links.filter(({ to }) => to.node === node)) {
      const source = await this.followLink(link);
      if (source) sources.set(link.to.socket, source);
    }
    for (const [socket, input] of Object.entries(inputs)) {
      if (input.optional || sources.has(socket)) continue;
      const link = linkInto(document, { node, socket });
      const cause = link ? `the muted node "${link.from.node}" passes none on` : 'nothing is linked to it';
      throw new InputError(`${label} needs a ${input.type} at its input "${input.label}", but ${cause}`);
    }
    return sources;
  }

  /** Names the content of a file and of those that it is known to refer to. */
  private async identify(path: string): Promise<string> {
    const { files, cache } = this.options;
    return (await Promise.all([path, ...cache.siblingsOf(path)].map((each) => files.identify(each)))).join('\n');
  }

  /** A preview's cap on the resolution, where it may change the node's result. */
  private capOf(parameters: Record<string, ParameterValue>, sources: Map<string, Source>): number | undefined {
    const { maxResolution } = this.options;
    if (maxResolution === undefined || !('resolution' in parameters && 'voxelSize' in parameters)) return undefined;
    const fitted = (parameters.grid ?? 'fit') === 'fit' && !sources.has('like');
    const known = fitted && parameters.voxelSize === 0 && !sources.has('resolution') && !sources.has('voxelSize');
    return known && Number(parameters.resolution) <= maxResolution ? undefined : maxResolution;
  }
}

function byName(a: string[], b: string[]): number {
  return a[0] < b[0] ? -1 : 1;
}

/** The files that a step's parameters name. */
export function filesOf({ type, parameters }: Step, access: 'read' | 'write'): string[] {
  return pathParameters(type.declaration)
    .filter(([, parameter]) => parameter.access === access)
    .map(([name]) => String(parameters[name]));
}
