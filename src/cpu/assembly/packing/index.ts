export { encodeValues } from './encode';
export { packBlocks, packNode } from './leaves';
export { outlineNode } from './node';
