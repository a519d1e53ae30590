import { InputError } from '../../core/errors.ts';
import type { NodeDeclaration } from '../declaration.ts';
import {
  DOCUMENT_VERSION,
  type GraphDocument,
  type GraphNode,
  type Link,
  type ParameterValue,
  type SocketAddress,
} from '../document.ts';
import { declarationOf } from '../nodes/index.ts';
import { own } from '../own.ts';
import { checkParameter } from '../parameters.ts';
import { flagOf } from './flags.ts';

export type Warn = (message: string) => void;

/** A node takes 0 for "automatic", "full" or "off", but as an option it is a slip. */
const POSITIVE = ['voxelSize', 'band', 'sharpness', 'scale', 'shell'];

export function checkPositive(name: string, value: unknown): void {
  if (!POSITIVE.includes(name) || typeof value !== 'number' || value > 0) return;
  throw new InputError(`${flagOf(name)} must be a number above 0, not ${value}`);
}

/** Builds a graph in which each option goes to the nodes that have a parameter of its name. */
export class Recipe {
  private readonly nodes: Record<string, GraphNode> = {};
  private readonly links: Link[] = [];
  private readonly options: Readonly<Record<string, unknown>>;
  /** The options that have had no effect so far, and why. */
  private readonly idle = new Map<string, string>();

  /** `known` lists the options to take; others, such as the command line's `--json`, are passed over. */
  constructor(options: object, known: readonly string[]) {
    this.options = Object.fromEntries(
      Object.entries(options).filter(([name, value]) => known.includes(name) && value !== undefined),
    );
    for (const name of Object.keys(this.options)) this.idle.set(name, '');
    for (const [name, value] of Object.entries(this.options)) checkPositive(name, value);
  }

  /** For an option that shapes the graph, and is no parameter. */
  use(name: string): void {
    this.idle.delete(name);
  }

  /** Adds a node and returns its first output. `fixed` parameters win over options. */
  add(
    type: string,
    inputs: Record<string, SocketAddress>,
    fixed: Record<string, ParameterValue> = {},
    id = type,
  ): SocketAddress {
    const declaration = declarationOf(type) as NodeDeclaration;
    const parameters = { ...fixed };
    const taken = Object.keys(declaration.parameters).filter((name) => !(name in fixed) && name in this.options);
    for (const name of taken) parameters[name] = optionValue(declaration, name, this.options[name]);
    for (const name of taken.filter((each) => this.idle.has(each))) {
      const unmet = Object.entries(declaration.parameters[name].when ?? {}).find(
        ([other, values]) => !values.includes(own(parameters, other) ?? declaration.parameters[other].default),
      );
      if (unmet)
        this.idle.set(
          name,
          `without ${flagOf(unmet[0])} ${unmet[1].filter((value) => value !== 'auto' || unmet[1].length === 1).join(' or ')}`,
        );
      else this.use(name);
    }
    this.nodes[id] = { type, parameters };
    for (const [socket, from] of Object.entries(inputs)) this.links.push({ from, to: { node: id, socket } });
    return { node: id, socket: Object.keys(declaration.outputs)[0] };
  }

  /** `purpose` follows "has no effect", as in "on --kind udf". */
  finish(purpose: string, warn?: Warn): GraphDocument {
    for (const [name, reason] of this.idle) warn?.(`${flagOf(name)} has no effect ${reason || purpose}`);
    return { version: DOCUMENT_VERSION, nodes: this.nodes, links: this.links };
  }
}

function optionValue({ parameters }: NodeDeclaration, name: string, given: unknown): ParameterValue {
  const parameter = parameters[name];
  if (parameter.type === 'choice' && typeof given === 'number') given = String(given);
  if ('zero' in parameter && given === parameter.zero) given = 0;
  return checkParameter(parameter, given, flagOf(name));
}

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  checkParameter({ type: 'choice', label: name, description: '', default: value, choices }, value, flagOf(name));
}
