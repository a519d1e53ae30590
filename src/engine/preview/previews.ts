import { releaseProxy, transfer } from 'comlink';
import { InputError } from '../../core/errors.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { GraphDocument } from '../../graph/document.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { linkInto } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import type { Field } from '../../summation/field.ts';
import { defaultSumOptions } from '../../summation/options.ts';
import type { Evaluation, Perform } from '../engine.ts';
import { draftOf } from './draft.ts';
import { lineageOf, typeOf, type Viewed } from './lineage.ts';
import type { PreviewJob, Previews, SliceJob } from './protocol.ts';
import { drawScene } from './scene.ts';
import { sliceField, sliceVolume } from './slice.ts';

/** The viewport's jobs, for `createEngine`. */
export function createPreviews(perform: Perform): Previews {
  /** The field made to show the doubt of a mesh that feeds none. */
  let loose: { readonly mesh: Geometry; readonly field: Field; readonly compute: unknown } | undefined;

  async function fieldFor(
    { type, value, lineage }: Viewed,
    { mode }: SliceJob,
    { compute }: Evaluation,
  ): Promise<Field> {
    if (mode === 'value' && type === 'field') return value;
    if (lineage.sum) return lineage.sum;
    if (type !== 'geometry') throw new InputError('No field leads to this output, so there is none to slice');
    if (loose?.mesh !== value || loose.compute !== compute) {
      loose?.field.release?.();
      const { windingField } = await import('../../volume/winding-field.ts');
      loose = { mesh: value, field: windingField(value, defaultSumOptions, compute), compute };
    }
    return loose.field;
  }

  return {
    async scene(asked, listener) {
      const draft = asked.draft ? draftOf(asked) : undefined;
      const job = { ...asked, document: draft ?? asked.document, draft: draft !== undefined };
      let askedResolution = 0;
      const hear = (event: GraphEvent): unknown => {
        if (event.type === 'grid') {
          const across = Math.max(...event.grid.size) - 2 * paddingOf(job.document, event.node);
          askedResolution = Math.max(askedResolution, across);
        }
        return listener?.(event);
      };
      const outcome = await perform(job, hear, async (evaluation) => {
        const scene = await drawScene(await view(job, evaluation), job, evaluation.task);
        return { ...scene, askedResolution };
      });
      release(listener);
      return moved(outcome);
    },

    async slice(job, listener, onRound) {
      const outcome = await perform(job, listener, async (evaluation) => {
        const viewed = await view(job, evaluation);
        const request = { ...job, rule: viewed.lineage.rule ?? 'nonzero' };
        if (job.mode === 'value' && viewed.type === 'volume') return sliceVolume(viewed.value, request);
        const field = await fieldFor(viewed, job, evaluation);
        return sliceField(
          field,
          request,
          evaluation.task.part(0, 1, 'slice'),
          onRound && ((slice) => onRound(moved(slice))),
        );
      });
      release(onRound);
      return moved(outcome);
    },

    async defects(job, listener) {
      const outcome = await perform(job, listener, async (evaluation) => {
        const { type, value, lineage } = await view(job, evaluation);
        const { drawDefects } = await import('./draw-defects.ts');
        return drawDefects(
          type === 'geometry' && value.triangles.length > 0 ? [value] : lineage.sources,
          evaluation.task,
        );
      });
      return moved(outcome);
    },
  };
}

async function view({ document, target, maxResolution }: PreviewJob, evaluation: Evaluation): Promise<Viewed> {
  const value = await evaluation.value(target, { maxResolution, span: [0, 0.7] });
  const type = typeOf(document, target);
  if (type !== 'geometry' && type !== 'field' && type !== 'volume') throw new InputError(`A ${type} cannot be viewed`);
  const lineage = await lineageOf(document, target, async (address) =>
    address === target ? value : evaluation.value(address, { maxResolution, span: [0.7, 0.7] }),
  );
  return { type, value, lineage } as Viewed;
}

/** Zero where a link sets it: a resolution that is overstated only costs one more pass. */
function paddingOf(document: GraphDocument, node: string): number {
  const { type, parameters } = document.nodes[node];
  if (linkInto(document, { node, socket: 'padding' })) return 0;
  return Number(parameters?.padding ?? declarationOf(type)?.parameters.padding?.default ?? 0);
}

function release(callback: unknown): void {
  (callback as { [releaseProxy]?: () => void } | undefined)?.[releaseProxy]?.();
}

/** Has comlink hand over the arrays in `data` rather than copy them. Previews own all of theirs. */
function moved<Data extends object>(data: Data): Data {
  const buffers = new Set<ArrayBuffer>();
  const visit = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(visit);
  };
  visit(data);
  return transfer(data, [...buffers]);
}
