export { chunkScratchBytes, packChunk, packUniform } from './chunks';
