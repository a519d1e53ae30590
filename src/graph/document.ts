import type { SocketType } from './declaration.ts';

/** The newest that this release reads. Version 2 has groups. */
export const DOCUMENT_VERSION = 2;

export type ParameterValue = number | string | boolean | readonly number[];

/** What a `NAME.windvox.json` holds. It has no code, and its paths are relative to the file. */
export interface GraphDocument {
  readonly version: number;
  readonly nodes: Readonly<Record<string, GraphNode>>;
  readonly links: readonly Link[];
  /** By name. A node of type `group:NAME` stands for one, here or in another group. */
  readonly groups?: Readonly<Record<string, Group>>;
  /** Only where the graph is the inside of a group, as `insideOf` gives it. */
  readonly sockets?: GroupSockets;
  /** How the editor shows the graph. It never changes a result. */
  readonly layout?: Layout;
}

/** A graph that is used as a node. Its `group-input` and `group-output` nodes hold the inner ends of its sockets. */
export interface Group extends Pick<GraphDocument, 'nodes' | 'links' | 'layout'> {
  readonly sockets: GroupSockets;
}

export interface GroupSockets {
  readonly inputs: readonly GroupSocket[];
  readonly outputs: readonly GroupSocket[];
}

/** An input that leads to a parameter takes that parameter's range and unit, and its value as the default. */
export interface GroupSocket {
  readonly name: string;
  readonly type: LinkType;
}

/** A `setting` is a parameter that no node computes, such as a choice or a path. Only a group's input can lead to one. */
export type LinkType = SocketType | 'setting';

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
  /** What one unit of the geometry is, such as `mm`, for lengths that are typed with a unit. */
  readonly unit?: string;
}

export interface NodeLayout {
  readonly x: number;
  readonly y: number;
  readonly collapsed?: boolean;
  /** The title of the frame that is drawn around it and the others that name it. */
  readonly frame?: string;
}
