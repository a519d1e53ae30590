import type { VolumeKind } from '../../volume/volume.ts';

export const kindNames: Readonly<Record<VolumeKind, string>> = {
  winding: 'Winding number',
  sdf: 'Signed distance',
  udf: 'Unsigned distance',
  potential: 'Potential',
  'smooth-distance': 'Smooth distance',
  value: 'Value',
  occupancy: 'Occupancy',
  fog: 'Fog',
};
