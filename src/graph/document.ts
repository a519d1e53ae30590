export const DOCUMENT_VERSION = 1;

export type ParameterValue = number | string | boolean | readonly number[];

/** What a `NAME.windvox.json` holds. It has no code, and its paths are relative to the file. */
export interface GraphDocument {
  readonly version: typeof DOCUMENT_VERSION;
  readonly nodes: Readonly<Record<string, GraphNode>>;
  readonly links: readonly Link[];
  /** How the editor shows the graph. It never changes a result. */
  readonly layout?: Layout;
}

export interface GraphNode {
  /** A declaration's id. A node of unknown type is kept as it is. */
  readonly type: string;
  /** A parameter that is left out has its default. */
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
  /** A muted node passes each output the first input of the same type. */
  readonly muted?: boolean;
}

export interface SocketAddress {
  readonly node: string;
  readonly socket: string;
}

export interface Link {
  readonly from: SocketAddress;
  /** An input, or a number or vector parameter, which the link then overrides. */
  readonly to: SocketAddress;
}

export interface Layout {
  readonly nodes: Readonly<Record<string, NodeLayout>>;
  /** The output that the viewport shows. */
  readonly viewed?: SocketAddress;
}

export interface NodeLayout {
  readonly x: number;
  readonly y: number;
  readonly collapsed?: boolean;
}
