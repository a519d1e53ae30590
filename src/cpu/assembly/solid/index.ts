export { markCells, markNodes } from './marks';
export { interpolateWinding } from './winding';
export { joinRuns, levelNodes, numberChambers, packSides, tallyChambers } from './chambers';
export { collapseCells, findMouths, floodCells, seedCells } from './flood';
export { findSeeds, findSpecks, growSeeds } from './thin';
export { cutPieces, markGrown, sampleFaces } from './pieces';
export { deepenCells } from './deepen';
export { passOver } from './pass-over';
export { closeGaps, cropBricks, findCrossings, listCells } from './bricks';
