import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';
import { USUAL_FPS } from './options.ts';

/** One animation of a file. */
export interface Clip {
  readonly name: string;
  /** It plays all the others at once. */
  readonly isMix?: boolean;
  /** Its first and last second. */
  range(): Promise<readonly [number, number]>;
}

/** A key that a float32 puts a hair beside a frame is on that frame. */
const FRAME_SLACK = 1e-3;
const MOST_LISTED = 100;

export function wantsPose({ frame, animation }: ReadContext): boolean {
  return frame !== undefined || !!animation;
}

/**
 * The clip and the time to pose a scene at, or nothing for its saved pose. Either way it states the facts `animations`
 * (a JSON array of names), `animation` and `frames` (FIRST-LAST).
 */
export async function chooseMoment<Own extends Clip>(
  clips: readonly Own[],
  context: ReadContext,
): Promise<{ clip: Own; seconds: number } | undefined> {
  const { task, frame, fps = USUAL_FPS, animation } = context;
  if (!(fps > 0 && fps < Infinity)) throw new InputError(`the frames per second must be a positive number, not ${fps}`);
  const clip = animation ? clipNamed(clips, animation) : clips.at(0);
  if (!clip) {
    if (frame !== undefined) task.note('The file has no animation, so it is the same in every frame');
    return undefined;
  }
  const [start, end] = await clip.range();
  const [first, last] = [Math.floor(start * fps + FRAME_SLACK), Math.ceil(end * fps - FRAME_SLACK)];
  task.state('animations', JSON.stringify(clips.map(({ name }) => name)));
  task.state('animation', clip.name);
  if (Number.isSafeInteger(first) && Number.isSafeInteger(last))
    task.state('frames', `${first}-${Math.max(first, last)}`);
  if (!wantsPose(context)) return undefined;
  if (!animation && clips.length > 1) tellOfOthers(clips, task);
  return { clip, seconds: frame === undefined ? start : frame / fps };
}

function tellOfOthers(clips: readonly Clip[], task: Task): void {
  const mix = clips.find(({ isMix }) => isMix);
  const playing = `Playing ${quoted(clips[0].name)}, the first of ${clips.length - (mix ? 1 : 0)} animations`;
  if (!mix) return task.note(playing, { parameter: 'animation', effect: 'chooses another' });
  task.warn(`${playing} that each move other things`, {
    parameter: 'animation',
    value: mix.name,
    effect: 'plays them together',
  });
}

/** Failing the exact name, case is ignored, and then the object that exporters put first: `Armature|Walk`. */
function clipNamed<Own extends Clip>(clips: readonly Own[], wanted: string): Own {
  const lower = wanted.toLowerCase();
  const found =
    clips.find(({ name }) => name === wanted) ??
    clips.find(({ name }) => name.toLowerCase() === lower) ??
    clips.find(({ name }) => name.toLowerCase().endsWith(`|${lower}`));
  if (found) return found;
  if (clips.length === 0) throw new InputError(`it has no animation ${quoted(wanted)}, nor any other`);
  const names = clips.slice(0, MOST_LISTED).map(({ name }) => quoted(name));
  const more = clips.length > MOST_LISTED ? `, and ${clips.length - MOST_LISTED} more` : '';
  throw new InputError(`it has no animation ${quoted(wanted)}; it has ${names.join(', ')}${more}`);
}
