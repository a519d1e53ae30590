import { Cancelled, messageOf } from '../core/errors.ts';

/** Says which node an error belongs to. The error itself is the `cause`. */
export class NodeError extends Error {
  override readonly name = 'NodeError';
  readonly node: string;

  constructor(node: string, cause: unknown) {
    super(messageOf(cause), { cause });
    this.node = node;
  }
}

/** Runs `work`, and blames the node for any error that has no owner yet. */
export async function onNode<Result>(node: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof NodeError || error instanceof Cancelled ? error : new NodeError(node, error);
  }
}
