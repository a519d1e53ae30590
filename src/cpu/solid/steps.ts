export { measure } from './band.ts';
export { findChambers, sidesOf } from './chambers.ts';
export { refine } from './refine.ts';
export { findThin } from './thin.ts';
