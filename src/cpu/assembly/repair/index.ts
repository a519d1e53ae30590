export { keepFaces, linkSides, listIrregular, listOpen, markCopies, markDegenerates, weldPoints } from './connect';
export { joinBanks, listEnds, listMembers, meetPoints, rateBanks } from './meet';
export { matchEdges } from './match';
export { describeEdges, splitNode } from './edge-tree';
export { addUp, listLinks, markBlades, markOneSided, markSharp, spread, traceOutlines } from './patches';
export { countEscapes, testNesting } from './rays';
export { findExtremes, localRays, placeExtremes, placeSamples } from './samples';
export { describePoints, findStops } from './stops';
