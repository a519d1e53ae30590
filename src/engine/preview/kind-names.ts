import { kernelNames, sumKernels, type KernelName } from '../../compute/sum-kernels.ts';
import type { VolumeKind } from '../../volume/volume.ts';

export const kindNames: Readonly<Record<VolumeKind, string>> = {
  ...(Object.fromEntries(kernelNames.map((name) => [name, sumKernels[name].label])) as Record<KernelName, string>),
  sdf: 'Signed distance',
  udf: 'Unsigned distance',
  value: 'Value',
  occupancy: 'Occupancy',
  fog: 'Fog',
};
