import type { PreviewJob, SceneJob, SliceJob, TableJob } from '../../engine/preview/protocol.ts';
import type { Job } from '../../engine/protocol.ts';
import { planePlace, resolveOptions } from './shown.ts';
import type { GhostOrder, Orders, Previews, ShownScene, ViewOptions } from './view-store.ts';

const FIRST_RESOLUTION = 48;
const MIDDLE_RESOLUTION = 128;
/** A finer surface has several triangles to a pixel. */
const LAST_RESOLUTION = 512;

const SLICE_PIXELS = [64, 192, 448];
/** Each pixel of these costs a whole exact sum, or many paths. */
const EXACT_PIXELS = [32, 80, 160];
const STOCHASTIC_PIXELS = [64, 256];
const ROUNDS = 7;

type Own<Request> = Omit<Request, keyof Job | 'target' | 'known'>;

/** One job for the engine. Steps with the same key give the same picture. */
export type Step = { readonly key: string; readonly first: boolean } & (
  | { readonly type: 'scene'; readonly request: Own<SceneJob> }
  | { readonly type: 'slice'; readonly request: Own<SliceJob>; readonly cut: string; readonly pass: number }
  | { readonly type: 'ghost'; readonly request: Own<PreviewJob>; readonly order: GhostOrder }
  | Aside
);

/** What is shown beside the scene, and is asked for once for each graph. */
export type Aside =
  | { readonly type: 'defects' | 'decisions'; readonly request: Own<PreviewJob> }
  | { readonly type: 'table'; readonly request: Own<TableJob> };

/** What has been done for the present graph. */
export interface Done {
  /** Of the scene. Absent before the first. */
  readonly scene?: { readonly key: string; readonly resolution: number; readonly preview: ShownScene };
  /** `pass` is Infinity when there is no more to do for this cut. */
  readonly slice?: { readonly cut: string; readonly pass: number; readonly stochastic: boolean };
  /** The key of the last step of each of these kinds. */
  readonly defects?: string;
  readonly decisions?: string;
  readonly table?: string;
  /** The first grid was too coarse to give a result. */
  readonly skipCoarse?: boolean;
  /** The scene failed, so nothing that goes with it is tried until the graph changes. */
  readonly failed?: boolean;
  /** The user cancelled, so only first pictures are made from now on. */
  readonly stopped?: boolean;
}

function sceneStep(options: ViewOptions, maxResolution: number, first: boolean): Step & { type: 'scene' } {
  // The engine decides what is left open, since it knows the kind of result first.
  const sources = options.source ?? (options.defects || undefined);
  const request = {
    maxResolution,
    draft: maxResolution === FIRST_RESOLUTION,
    volumeStyle: options.style,
    sources,
    samples: options.samples === true,
  };
  return { type: 'scene', key: JSON.stringify(request), first, request };
}

function sliceStep(options: ViewOptions, done: Done): Step | undefined {
  const shown = resolveOptions(options, done.scene?.preview);
  const { slice, mode } = shown;
  const bounds = done.scene?.preview.bounds;
  if (!done.scene || !slice || !bounds) return undefined;
  const place = { mode, ...planePlace(bounds, shown), maxResolution: done.scene.resolution };
  const cut = JSON.stringify(place);
  const pass = done.slice?.cut === cut ? done.slice.pass + 1 : 0;
  const ladder = mode === 'difference' ? EXACT_PIXELS : done.slice?.stochastic ? STOCHASTIC_PIXELS : SLICE_PIXELS;
  if (pass >= ladder.length) return undefined;
  const rounds = pass === ladder.length - 1 ? ROUNDS : 1;
  const request = { ...place, pixels: ladder[pass], rounds };
  return { type: 'slice', key: `${cut} ${pass}`, first: pass === 0, request, cut, pass };
}

/** The most urgent work: a first picture of everything that is shown, and then sharper ones. */
export function nextStep(
  options: ViewOptions,
  orders: Orders,
  ghosts: Previews['ghosts'],
  done: Done,
): Step | undefined {
  const order = orders.ghosts.find(({ key }) => !ghosts.has(key));
  const ghost: Step | undefined = order && {
    type: 'ghost',
    key: order.key,
    first: true,
    order,
    request: { maxResolution: MIDDLE_RESOLUTION },
  };
  // A body that was placed where it leaves nothing to show must still be there to be moved back.
  if (done.failed) return ghost;
  if (!done.scene) return sceneStep(options, done.skipCoarse ? LAST_RESOLUTION : FIRST_RESOLUTION, !done.skipCoarse);
  const { key, resolution, preview } = done.scene;
  const again = sceneStep(options, resolution, true);
  if (again.key !== key) return again;

  const slice = sliceStep(options, done);
  if (slice?.first) return slice;
  if (ghost) return ghost;
  const request = { maxResolution: resolution };
  if (options.defects && !done.defects) return { type: 'defects', key: 'defects', first: true, request };
  // These two change with the grid. The table follows each picture, and the decisions wait for the last.
  const table = orders.table && { ...request, ...orders.table };
  if (table && done.table !== JSON.stringify(table))
    return { type: 'table', key: JSON.stringify(table), first: true, request: table };
  if (done.stopped) return undefined;
  if (resolution >= Math.min(preview.askedResolution, LAST_RESOLUTION)) {
    const undecided = options.decisions && preview.has.decisions && !done.decisions;
    return undecided ? { type: 'decisions', key: 'decisions', first: false, request } : slice;
  }
  const stopOver = resolution < MIDDLE_RESOLUTION && preview.askedResolution > 1.5 * MIDDLE_RESOLUTION;
  return sceneStep(options, stopOver ? MIDDLE_RESOLUTION : LAST_RESOLUTION, false);
}
