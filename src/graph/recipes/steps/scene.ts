import type { Flags } from '../flags.ts';
import type { PoseOptions } from '../options/scene.ts';

export const poseFlags: Flags<PoseOptions> = {
  fps: { node: 'import', group: 'Animation', placeholder: 'rate' },
  animation: { node: 'import', group: 'Animation', placeholder: 'name', usual: '' },
};
