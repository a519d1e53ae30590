import type { SolidKernels } from '../../compute/solid-kernels.ts';
import { Arena, withArena } from '../heap.ts';
import { Pool } from '../pool.ts';
import type { Workshop } from './store.ts';

/** Their code is loaded when a solid first needs it. */
export function createSolidKernels(pool: Pool): SolidKernels {
  const steps = (): Promise<typeof import('./steps.ts')> => import('./steps.ts');
  let loan: Arena | undefined;
  function borrow(): Arena | undefined {
    const offered = loan;
    loan = undefined;
    return offered;
  }
  async function withWorkshop<Result>(work: (shop: Workshop) => Promise<Result>): Promise<Result> {
    const [mesh, kernels] = await Promise.all([pool.kernels('mesh'), pool.kernels('solid')]);
    return withArena(pool.heap, (arena) => work({ kernels, mesh, arena, threads: pool.threads }));
  }
  return {
    decideChambers: (...given) => withWorkshop(async (shop) => (await steps()).decideChambers(shop, ...given)),
    capMargins: (...given) => withWorkshop(async (shop) => (await steps()).capMargins(shop, ...given)),
    traceCaps: (...given) => withWorkshop(async (shop) => (await import('./caps.ts')).traceCaps(shop, ...given)),
    refine: (...given) => withWorkshop(async (shop) => (await steps()).refine(shop, ...given)),
    findThin: (...given) => withWorkshop(async (shop) => (await steps()).findThin(shop, ...given)),
    withBand: (plan, task, work) =>
      withWorkshop(async (shop) => work(await (await steps()).measure(shop, plan, borrow, task))),
    lend() {
      const offered = (loan = new Arena(pool.heap));
      return () => {
        loan = undefined;
        offered.free();
      };
    },
  };
}
