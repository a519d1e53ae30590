import type { Quantity } from '../field/field.ts';
import type { ParameterValue } from './document.ts';

export type SocketType = 'geometry' | 'field' | 'volume' | 'number' | 'vector';

/** In the order of the add menu and the node reference. */
export const categories = ['Input', 'Geometry', 'Field', 'Volume', 'Math', 'Output', 'Group', 'Layout'] as const;

/** All that is known of a node type without running it. Plain data, so it can cross to the page. */
export interface NodeDeclaration {
  /** Saved in documents, so it never changes. */
  readonly id: string;
  readonly label: string;
  readonly category: (typeof categories)[number];
  readonly description: string;
  /** Other words to find it by, such as its names in Blender and Houdini. */
  readonly keywords?: string;
  readonly traits?: readonly NodeTrait[];
  readonly inputs: Readonly<Record<string, SocketDeclaration>>;
  readonly outputs: Readonly<Record<string, SocketDeclaration>>;
  readonly parameters: Readonly<Record<string, ParameterDeclaration>>;
}

/** What the planner and the previews need to know of a node, so that they never ask for one by its id. */
export type NodeTrait =
  /** Its result may depend on the job's frame. */
  | 'animated'
  /** It is right on any window of its grid, so a volume larger than memory can pass through it. */
  | 'windowed'
  /** It mends the geometry that it is given. */
  | 'repairs'
  /** It gives the volume of its first input more channels, and leaves its shape as it is. */
  | 'adds-channels'
  /** It moves, turns and scales its geometry by `translation`, `rotation` and `scale`. */
  | 'places'
  /** It decides what is inside, and has the parameters of a grid and of a solid. */
  | 'solidifies';

export interface SocketDeclaration {
  readonly type: SocketType;
  readonly label: string;
  readonly description?: string;
  readonly optional?: boolean;
  /** Of a field: its numbers at each point, by default 1. An output of `any` width is as wide as the widest such input. */
  readonly width?: 1 | 3 | 'any';
  /** Of such an output: the value of a parameter, not its default, that makes it one number. */
  readonly scalarWhen?: Readonly<Record<string, ParameterValue>>;
  /** Of a field: what an output always is, or what an input must be. */
  readonly quantity?: Quantity;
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
