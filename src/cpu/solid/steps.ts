export { measure } from './band.ts';
export { capMargins } from './cap-margins.ts';
export { decideChambers } from './chambers.ts';
export { refine } from './refine.ts';
export { findThin } from './thin.ts';
