import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import type { Bounds, Vec3 } from '../core/vector.ts';
import type { Field } from '../field/field.ts';
import type { Geometry } from '../geometry/geometry.ts';
import type { Volume } from '../volume/volume.ts';
import type {
  ChoiceParameter,
  NodeDeclaration,
  NumberParameter,
  ParameterDeclaration,
  PathParameter,
  SocketDeclaration,
  SocketType,
  SwitchParameter,
  TextParameter,
  VectorParameter,
} from './declaration.ts';
import type { ParameterValue } from './document.ts';
import type { NodeFiles } from './files.ts';
import type { GridRequest } from './lay-grid.ts';

export interface SocketValues {
  geometry: Geometry;
  field: Field;
  volume: Volume;
  number: number;
  vector: Vec3;
}

export type Value = SocketValues[SocketType];

export interface NodeContext {
  readonly task: Task;
  readonly compute: Compute;
  readonly files: NodeFiles;
  /** The job's frame of animation. A node whose outputs depend on it must have the trait `animated`. */
  readonly frame?: number;
  /** The grid is one window of a larger one. */
  readonly isWindow?: boolean;
  /**
   * Lays a grid and tells the user what it costs. A preview gets a coarser one. Only for nodes that have the
   * parameters `resolution` and `voxelSize`, by which the cache knows them.
   */
  layGrid(this: void, bounds: Bounds | undefined, request: GridRequest): Grid;
}

export interface NodeType {
  readonly declaration: NodeDeclaration;
  evaluate(
    inputs: Record<string, Value | undefined>,
    parameters: Record<string, ParameterValue>,
    context: NodeContext,
  ): Promise<Record<string, Value>>;
  checkGrid?(grid: Grid, parameters: Readonly<Record<string, ParameterValue>>): void;
}

/** Without a label, one is made from the key: `voxelSize` is shown as "Voxel Size". */
export type Unlabelled<Declaration> = Declaration extends unknown
  ? Omit<Declaration, 'label'> & { label?: string }
  : never;
type Sockets = Record<string, Unlabelled<SocketDeclaration>>;
type Parameters = Record<string, Unlabelled<ParameterDeclaration>>;

type ValuesOf<Declared extends Sockets> = {
  [Name in keyof Declared]:
    | SocketValues[Declared[Name]['type']]
    | (Declared[Name] extends { optional: true } ? undefined : never);
};
export type ParametersOf<Declared extends Parameters> = { [Name in keyof Declared]: Declared[Name]['default'] };

interface Definition<Inputs extends Sockets, Outputs extends Sockets, Declared extends Parameters> extends Pick<
  NodeDeclaration,
  'id' | 'label' | 'category' | 'description' | 'keywords' | 'traits'
> {
  inputs: Inputs;
  outputs: Outputs;
  parameters: Declared;
  /** Calls the library, which it loads with `await import()`: every declaration is read at start-up, and by the page. */
  evaluate(
    this: void,
    inputs: ValuesOf<Inputs>,
    parameters: ParametersOf<Declared>,
    context: NodeContext,
  ): NoInfer<ValuesOf<Outputs> | Promise<ValuesOf<Outputs>>>;
  /** Refuses the grid of a node that feeds this one, before its volume is computed. */
  checkGrid?(this: void, grid: Grid, parameters: ParametersOf<Declared>): void;
}

export function defineNode<Inputs extends Sockets, Outputs extends Sockets, Declared extends Parameters>({
  inputs,
  outputs,
  parameters,
  evaluate,
  checkGrid,
  ...naming
}: Definition<Inputs, Outputs, Declared>): NodeType {
  return {
    declaration: {
      ...naming,
      inputs: labelled<SocketDeclaration>(inputs),
      outputs: labelled<SocketDeclaration>(outputs),
      parameters: labelled<ParameterDeclaration>(parameters),
    },
    checkGrid,
    // The evaluator has checked every value against the declaration.
    evaluate: async (values, settings, context) =>
      (await evaluate(values as ValuesOf<Inputs>, settings as ParametersOf<Declared>, context)) as Record<
        string,
        Value
      >,
  };
}

function labelled<Declaration>(drafts: Record<string, Unlabelled<Declaration>>): Record<string, Declaration> {
  const labelOf = (key: string): string => key[0].toUpperCase() + key.slice(1).replaceAll(/[A-Z]/g, ' $&');
  return Object.fromEntries(
    Object.entries(drafts).map(([key, draft]) => [key, { label: labelOf(key), ...draft } as Declaration]),
  );
}

type SocketOptions = Omit<Unlabelled<SocketDeclaration>, 'type'>;

function socket<Type extends SocketType>(
  type: Type,
): <const Options extends SocketOptions = {}>(options?: Options) => { type: Type } & NoInfer<Options> {
  return (options) => Object.assign({ type }, options);
}

export const geometry = socket('geometry');
export const field = socket('field');
export const volume = socket('volume');
/** For outputs. A node takes numbers and vectors as parameters, which links may override. */
export const numberSocket = socket('number');
export const vectorSocket = socket('vector');

type Options<Declaration> = Omit<Unlabelled<Declaration>, 'type'>;

export function number(options: Options<NumberParameter>): Unlabelled<NumberParameter> {
  return { type: 'number', ...options };
}

export function integer(options: Options<NumberParameter>): Unlabelled<NumberParameter> {
  return { type: 'integer', ...options };
}

export function vector(
  options: Options<VectorParameter> & { default: Vec3 },
): Omit<Unlabelled<VectorParameter>, 'default'> & { default: Vec3 } {
  return { type: 'vector', ...options };
}

export function choice<const Choice extends string>(
  options: Omit<Options<ChoiceParameter>, 'choices' | 'default'> & {
    choices: readonly Choice[];
    default: NoInfer<Choice>;
  },
): Omit<Unlabelled<ChoiceParameter>, 'default'> & { default: Choice } {
  return { type: 'choice', ...options };
}

export function boolean(options: Options<SwitchParameter>): Unlabelled<SwitchParameter> {
  return { type: 'boolean', ...options };
}

export function text(options: Options<TextParameter>): Unlabelled<TextParameter> {
  return { type: 'text', ...options };
}

export function path(options: Omit<Options<PathParameter>, 'default'>): Unlabelled<PathParameter> {
  return { type: 'path', default: '', ...options };
}
