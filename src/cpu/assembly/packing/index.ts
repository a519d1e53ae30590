export { encodeValues } from './encode';
export { packBlocks, packBricks } from './leaves';
