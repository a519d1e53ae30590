import type { DefectsJob, SceneJob, SliceJob } from '../../engine/preview/protocol.ts';
import type { Job } from '../../engine/protocol.ts';
import { planePosition, resolveOptions, withMargin } from './shown.ts';
import type { ShownScene, ViewOptions } from './view-store.ts';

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
  | { readonly type: 'defects'; readonly request: Own<DefectsJob> }
);

/** What has been done for the present graph. */
export interface Done {
  /** Of the scene. Absent before the first. */
  readonly scene?: { readonly key: string; readonly resolution: number; readonly preview: ShownScene };
  /** `pass` is Infinity when there is no more to do for this cut. */
  readonly slice?: { readonly cut: string; readonly pass: number; readonly stochastic: boolean };
  readonly defects?: boolean;
  /** The first grid was too coarse to give a result. */
  readonly skipCoarse?: boolean;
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
  const { slice, mode, axis, depth } = resolveOptions(options, done.scene?.preview);
  const bounds = done.scene?.preview.bounds;
  if (!done.scene || !slice || !bounds) return undefined;
  const place = { mode, axis, position: planePosition(bounds, axis, depth), maxResolution: done.scene.resolution };
  const cut = JSON.stringify(place);
  const pass = done.slice?.cut === cut ? done.slice.pass + 1 : 0;
  const ladder = mode === 'difference' ? EXACT_PIXELS : done.slice?.stochastic ? STOCHASTIC_PIXELS : SLICE_PIXELS;
  if (pass >= ladder.length) return undefined;
  const rounds = pass === ladder.length - 1 ? ROUNDS : 1;
  const request = { ...place, bounds: withMargin(bounds), pixels: ladder[pass], rounds };
  return { type: 'slice', key: `${cut} ${pass}`, first: pass === 0, request, cut, pass };
}

/** The most urgent work: a first picture of everything that is shown, and then sharper ones. */
export function nextStep(options: ViewOptions, done: Done): Step | undefined {
  if (!done.scene) return sceneStep(options, done.skipCoarse ? LAST_RESOLUTION : FIRST_RESOLUTION, !done.skipCoarse);
  const { key, resolution, preview } = done.scene;
  const again = sceneStep(options, resolution, true);
  if (again.key !== key) return again;

  const slice = sliceStep(options, done);
  if (slice?.first) return slice;
  if (options.defects && !done.defects) {
    return { type: 'defects', key: 'defects', first: true, request: { maxResolution: resolution } };
  }
  if (done.stopped) return undefined;
  if (resolution >= Math.min(preview.askedResolution, LAST_RESOLUTION)) return slice;
  const stopOver = resolution < MIDDLE_RESOLUTION && preview.askedResolution > 1.5 * MIDDLE_RESOLUTION;
  return sceneStep(options, stopOver ? MIDDLE_RESOLUTION : LAST_RESOLUTION, false);
}
