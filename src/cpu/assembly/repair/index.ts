export { keepFaces, linkSides, listIrregular, listOpen, markCopies, markDegenerates, weldPoints } from './connect';
export { joinBanks, listEnds, listMembers, meetPoints, rateBanks } from './meet';
export { matchEdges } from './match';
export { boundLeaves, boundParents, describeEdges, placeMiddles } from './edge-tree';
export { addUp, markBlades, markOneSided, markSharp, spread, traceOutlines } from './patches';
export { countEscapes, testNesting } from './rays';
export { findExtremes, localRays, placeExtremes, placeSamples } from './samples';
export { chainEnds, joinClusters, listLinks, relink, turnClusters } from './seams';
export { describePoints, findStops, placePoints } from './stops';
