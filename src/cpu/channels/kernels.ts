import type { ChannelKernels } from '../../compute/channel-kernels.ts';
import type { Pool } from '../pool.ts';
import type { Workshop } from './workshop.ts';

export function createChannelKernels(pool: Pool): ChannelKernels {
  let opened: Promise<Workshop> | undefined;
  const open = (): Promise<Workshop> =>
    (opened ??= import('./workshop.ts').then(({ openWorkshop }) => openWorkshop(pool)));
  return {
    project: async (...values) => (await import('./project.ts')).project(await open(), ...values),
    shade: async (...values) => (await import('./project.ts')).projectAll(await open(), ...values),
    async *fill(...values) {
      yield* (await import('./fill.ts')).fill(await open(), ...values);
    },
  };
}
