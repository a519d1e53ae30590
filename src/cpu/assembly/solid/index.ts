export { markCells, markNodes } from './marks';
export { interpolateWinding } from './winding';
export { labelChambers, levelNodes, packSides, tallyChambers } from './chambers';
export { collapseCells, findMouths, floodCells, seedCells } from './flood';
export { findSeeds, findSpecks, growSeeds } from './thin';
export { cutPieces, sampleFaces } from './pieces';
export { measureWalls } from './walls';
export { deepenCells } from './deepen';
export { cropBricks, findCrossings } from './bricks';
