export { blurColumns } from './blur';
export { resampleBrick } from './resample';
export { measuringScratchBytes } from './nearest-points';
export { redistanceBlock } from './redistance';
export { findSurfacePoints } from './surface-points';
export { moveCells } from './move';
