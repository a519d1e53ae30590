export { keepFaces, linkSides, listIrregular, listOpen, markCopies, weldPoints } from './connect';
export { joinBanks, listEnds, listMembers, meetPoints, rateBanks } from './meet';
export { matchEdges } from './match';
export { describeEdges, splitNode } from './edge-tree';
export { addUp, listBorders, listLinks, markBlades, markOneSided, markSharp, spread } from './patches';
