export { packBlocks, packValues } from './leaves.ts';
export { packNode } from './node.ts';
