export { fitCells } from './cells';
export { fillField } from './field';
export { countNet, joinNet, placeNet } from './net';
export { findNeighbours } from './neighbours';
export { compareNormals, fitPlanes } from './planes';
export { castRays } from './rays';
export { boundTree } from './tree';
