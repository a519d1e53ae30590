import { create } from 'zustand';
import type { Hold } from './placing/gesture.ts';
import type { GridBox } from './placing/grid-box.ts';
import type { Pose, Stage } from './stage.ts';

/** What is on the screen now, for the commands to act on. */
interface View {
  readonly stage?: Stage;
  readonly pose?: Pose;
  readonly hold?: Hold;
  readonly gridBox?: GridBox;
  /** The orthographic view came with an axis view, and so ends with it. */
  readonly onAxis: boolean;
}

export const useView = create<View>(() => ({ onAxis: false }));
