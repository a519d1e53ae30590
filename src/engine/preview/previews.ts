import { releaseProxy, transfer } from 'comlink';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { GraphDocument } from '../../graph/document.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { linkInto } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { defaultSumOptions } from '../../summation/options.ts';
import type { Evaluation, Perform } from '../engine.ts';
import type { Listener, Outcome } from '../protocol.ts';
import { draftOf, withoutThickness } from './draft.ts';
import { lineageOf, typeOf, type Viewed } from './lineage.ts';
import type { PreviewJob, Previews, SceneJob, ScenePreview, SliceJob } from './protocol.ts';
import { drawScene } from './scene.ts';
import { sliceField, sliceVolume } from './slice.ts';
import { thickenDraft } from './thicken-draft.ts';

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
      const { windingField } = await import('../../solid/winding-field.ts');
      loose = { mesh: value, field: windingField(value, defaultSumOptions, compute), compute };
    }
    return loose.field;
  }

  /** The result is undefined where `adapt` gives nothing to draw. */
  async function sceneOf(
    job: SceneJob,
    listener: Listener | undefined,
    adapt: (viewed: Viewed, task: Task) => Promise<Viewed | undefined> = async (viewed) => viewed,
  ): Promise<Outcome<ScenePreview | undefined>> {
    let askedResolution = 0;
    const hear = (event: GraphEvent): unknown => {
      if (event.type === 'grid') {
        const across = Math.max(...event.grid.size) - 2 * paddingOf(job.document, event.node);
        askedResolution = Math.max(askedResolution, across);
      }
      return listener?.(event);
    };
    return perform(job, hear, async (evaluation) => {
      const viewed = await adapt(await view(job, evaluation), evaluation.task);
      return viewed && { ...(await drawScene(viewed, job, evaluation.task)), askedResolution };
    });
  }

  /** A draft is thickened on its voxels, unless a part is missing from them. */
  async function draftScene(job: SceneJob, listener: Listener | undefined): Promise<Outcome<ScenePreview | undefined>> {
    const { thickness, document } = withoutThickness(job.document, job.target.node);
    if (!(thickness > 0)) return sceneOf(job, listener);
    let whole = true;
    const outcome = await sceneOf(
      { ...job, document },
      (event) => (event.type === 'warning' && event.node === job.target.node ? (whole = false) : listener?.(event)),
      async (viewed, task) => {
        if (!whole || viewed.type !== 'volume') return undefined;
        const value = await thickenDraft(viewed.value, thickness, task);
        return value && { ...viewed, value };
      },
    );
    return outcome.status === 'done' && !outcome.result ? sceneOf(job, listener) : outcome;
  }

  return {
    async scene(asked, listener) {
      const document = asked.draft ? draftOf(asked) : undefined;
      const outcome = await (document
        ? draftScene({ ...asked, document }, listener)
        : sceneOf({ ...asked, draft: false }, listener));
      release(listener);
      return moved(outcome as Outcome<ScenePreview>);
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
