import type { Backend, Kernel, Method, Sources, SumSettings } from '../compute/backend.ts';
import { sumKernels } from '../compute/sum-kernels.ts';
import type { Task } from '../core/task.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { countUp, gather } from '../geometry/gather.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { Batch } from '../summation/batch.ts';
import { checkOptions } from '../summation/check-options.ts';
import { exactIsCheaper } from '../summation/cost.ts';
import { localSourcesOf } from '../summation/local-sources.ts';
import { spatialOrder } from '../summation/morton.ts';
import type { SumOptions } from '../summation/options.ts';
import { localQueries, scatter, shuffledOrder } from '../summation/queries.ts';
import { sumInRounds } from '../summation/rounds.ts';
import type { SampleOptions, Samples } from '../summation/samples.ts';
import { canScreen, screen } from '../summation/screen.ts';
import { settle } from '../summation/settle.ts';
import { localKernelOf } from '../summation/units.ts';
import type { Field } from './field.ts';

/** A threshold asks in many calls, some of them small, which all share one tree. */
const THRESHOLD_QUERIES = 1_000_000;

/** The kernel's sum over a geometry. The kernel's lengths and the field's values are in the geometry's units. */
export function sumField(geometry: Geometry, kernel: Kernel, options: SumOptions, backend: Backend): Field {
  checkOptions(kernel, options);
  let used: Sources | undefined;

  return {
    quantity: kernel.name,
    width: 1,
    bounds: boundsOf(geometry),
    steepness: sumKernels[kernel.name].distance ? 1 : Infinity,
    stochastic: options.method === 'stochastic',

    async sample(points, task, wishes = {}) {
      const local = await localSourcesOf(geometry, kernel.name, task.part(0, 0));
      const { sources } = local;
      used = sources;
      const queries = localQueries(local.frame, points);
      const count = queries.length / 3;
      if (count === 0) return { values: new Float32Array(0) };

      const method = wishes.exact ? 'exact' : methodFor(options, sources, wishes.margin ? THRESHOLD_QUERIES : count);
      if (!wishes.exact) task.state('method', method);
      const order = packetOrder(queries, method, options, wishes);
      const batch = new Batch(
        backend,
        sources,
        localKernelOf(kernel, local),
        order ? gather(queries, order, 3) : queries,
      );
      const restore = (values: Float32Array): Float32Array => (order ? scatter(values, order) : values.slice());
      const asGiven = ({ values, errors }: Samples): Samples => ({
        values: restore(values),
        ...(errors && { errors: restore(errors) }),
      });
      const onRound = wishes.onRound && ((samples: Samples, round: number) => wishes.onRound!(asGiven(samples), round));
      const samples = await sumBatch(
        batch,
        settingsFor(method, local.signed, options),
        options,
        { ...wishes, onRound },
        task,
      );
      task.progress(1);
      return order ? asGiven(samples) : samples;
    },

    release() {
      if (used) backend.release(used);
    },
  };
}

/** It looks at this call alone, so that a result never depends on the previews that came before it. */
function methodFor({ method, beta }: SumOptions, sources: Sources, queries: number): Method {
  if (method !== 'auto') return method;
  return exactIsCheaper(sources, queries, beta) ? 'exact' : 'barnes-hut';
}

function settingsFor(
  method: Method,
  signed: boolean,
  { beta, order, paths, frontier, roulette, seed }: SumOptions,
): SumSettings {
  // The stochastic method corrects its series by chance, and gains less from a longer one.
  const suited = method !== 'stochastic' ? 2 : signed ? 1 : 0;
  return { method, beta, order: order === 'auto' ? suited : order, paths, frontier, roulette, seed: seed >>> 0 };
}

/** The order in which queries are dealt to packets, if not the one given. */
function packetOrder(
  queries: Float32Array,
  method: Method,
  options: SumOptions,
  wishes: SampleOptions,
): Uint32Array | undefined {
  if (method === 'stochastic' && options.shuffle) return shuffledOrder(queries.length / 3, options.seed);
  return method === 'exact' || wishes.coherent ? undefined : spatialOrder(queries);
}

async function sumBatch(
  batch: Batch,
  settings: SumSettings,
  { method, tolerance }: SumOptions,
  wishes: SampleOptions,
  task: Task,
): Promise<Samples> {
  if (settings.method === 'stochastic')
    return sumInRounds(batch, settings, { ...wishes, errors: wishes.errors ?? false, tolerance }, task);
  if (wishes.margin && tolerance === 0 && canScreen(batch, settings))
    return { values: await screen(batch, settings, wishes.margin, method === 'auto', task) };
  if (settings.method === 'exact' || tolerance === 0) return { values: (await batch.sum(settings, task)).values };
  const estimates = { values: new Float32Array(batch.count), errors: new Float32Array(batch.count) };
  await settle(batch, settings, { tolerance }, estimates, countUp(batch.count), task);
  return { values: estimates.values };
}
