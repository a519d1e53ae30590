import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { setParameter } from '../../src/renderer/editing/nodes.ts';
import { chainOf } from '../editor/chain.ts';
import { openBox } from './editor.ts';

export const GRAPH = 'my box.windvox.json';
export const boxGraph = setParameter(chainOf('box.obj', 'box.vdb'), 'threshold', 'resolution', 8);

/** A folder with a small mesh and a graph that makes it a solid. */
export function project(document = boxGraph) {
  return { files: { 'box.obj': openBox(), [GRAPH]: serializeDocument(document) }, graph: GRAPH };
}
