import type { ParameterValue } from './document.ts';

export type SocketType = 'geometry' | 'field' | 'volume' | 'number' | 'vector';

/** All that is known of a node type without running it. Plain data, so it can cross to the page. */
export interface NodeDeclaration {
  /** Saved in documents, so it never changes. */
  readonly id: string;
  readonly label: string;
  readonly category: 'Input' | 'Geometry' | 'Field' | 'Volume' | 'Output';
  readonly description: string;
  readonly traits?: readonly NodeTrait[];
  readonly inputs: Readonly<Record<string, SocketDeclaration>>;
  readonly outputs: Readonly<Record<string, SocketDeclaration>>;
  readonly parameters: Readonly<Record<string, ParameterDeclaration>>;
}

/** What the planner and the previews need to know of a node, so that they never ask for one by its id. */
export type NodeTrait =
  /** Its result may depend on the job's frame. */
  | 'animated'
  /** It mends the geometry that it is given. */
  | 'repairs'
  /** It decides what is inside, and has the parameters of a grid and of a solid. */
  | 'solidifies';

export interface SocketDeclaration {
  readonly type: SocketType;
  readonly label: string;
  readonly description?: string;
  readonly optional?: boolean;
}

interface Described<Value> {
  readonly label: string;
  readonly description: string;
  readonly default: Value;
  /** Shown in the inspector, but not on the node. */
  readonly advanced?: boolean;
  /** It has an effect only while another parameter has one of these values. */
  readonly when?: Readonly<Record<string, readonly ParameterValue[]>>;
}

export interface NumberParameter extends Described<number> {
  readonly type: 'number' | 'integer';
  readonly min?: number;
  readonly max?: number;
  /** `units` are the input's own. */
  readonly unit?: string;
  /** What zero means where it is special, such as "automatic" or "full". */
  readonly zero?: string;
}

export interface VectorParameter extends Described<readonly number[]> {
  readonly type: 'vector';
  readonly unit?: string;
}

export interface ChoiceParameter extends Described<string> {
  readonly type: 'choice';
  readonly choices: readonly string[];
}

export interface SwitchParameter extends Described<boolean> {
  readonly type: 'boolean';
}

export interface TextParameter extends Described<string> {
  readonly type: 'text';
}

export interface PathParameter extends Described<string> {
  readonly type: 'path';
  readonly access: 'read' | 'write';
  /** Lower case, without the dot. */
  readonly extensions: readonly string[];
}

export type ParameterDeclaration =
  | NumberParameter
  | VectorParameter
  | ChoiceParameter
  | SwitchParameter
  | TextParameter
  | PathParameter;
