export { blurPlanes } from './blur';
export { resampleBrick } from './resample';
