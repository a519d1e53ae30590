export { binTriangles, findHomes } from './boxes';
export { castEdges, hashEdges } from './cast-edges';
export { describeMesh, fillMesh, linkEdges, liveTriangles } from './half-edges';
export { sharpenBox } from './sharpen';
export { simplifyBox } from './simplify';
export { scratchBytes } from './work';
