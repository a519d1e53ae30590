import { InputError } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { planFrames, type FrameRange, type Measure } from '../../graph/frames.ts';
import { measurer } from '../../node/measure.ts';
import type { EngineOptions, Session } from '../session.ts';
import type { Bakeable } from './items.ts';
import type { Unreadable } from './search.ts';
import { fill } from './template.ts';

export function measureOn(session: Session, document: GraphDocument, { backend, threads }: EngineOptions): Measure {
  return measurer({ document, backend }, (send) => session.client({ threads, cacheBytes: 0 }).call(send));
}

/** Each input once for each frame, with a graph of its own that lays one grid for them all. */
export async function spreadOverFrames(
  session: Session,
  inputs: readonly Bakeable[],
  range: FrameRange,
  options: EngineOptions,
): Promise<{ fitting: Bakeable[]; refused: Unreadable[] }> {
  const fitting: Bakeable[] = [];
  const refused: Unreadable[] = [];
  for (const input of inputs) {
    try {
      const measure = measureOn(session, fill(input.template, input), options);
      const { frames, document: template } = await planFrames(input.template, range, measure);
      for (const frame of frames) fitting.push({ ...input, template, frame });
    } catch (error) {
      if (!(error instanceof InputError) || inputs.length === 1) throw error;
      const named = error.message.includes(input.path);
      refused.push({ path: input.path, error: named ? error.message : `${input.path}: ${error.message}` });
    }
  }
  if (fitting.length === 0) throw new InputError(refused.map(({ error }) => error).join('\n'));
  return { fitting, refused };
}
