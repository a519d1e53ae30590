import type { Flags } from '../flags.ts';
import type { PoseOptions } from '../options/scene.ts';

export const poseFlags: Flags<PoseOptions> = {};
