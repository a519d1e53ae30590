import { releaseProxy, transfer } from 'comlink';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { GraphDocument } from '../../graph/document.ts';
import type { GraphEvent } from '../../graph/events.ts';
import { linkInto } from '../../graph/links.ts';
import type { Evaluation, Perform } from '../engine.ts';
import type { Listener, Outcome } from '../protocol.ts';
import { draftOf, shortcutOf, type Draft } from './draft.ts';
import { lineageOf, meshesOf, type Viewed } from './lineage.ts';
import type { PreviewJob, Previews, Range, SceneJob, ScenePreview, SliceJob } from './protocol.ts';
import { drawScene } from './scene.ts';
import { sliceField, sliceVolume } from './slice.ts';
import { thickenDraft } from './thicken-draft.ts';
import { typeOf, valueOf } from './walk.ts';

/** The viewport's jobs, for `createEngine`. */
export function createPreviews(perform: Perform): Previews {
  /** The field made to show the doubt of meshes that feed none. */
  let loose: { readonly meshes: Geometry[]; readonly field: Field; readonly compute: unknown } | undefined;

  async function fieldFor(viewed: Viewed, { mode }: SliceJob, { compute, task }: Evaluation): Promise<Field> {
    const { type, value, lineage } = viewed;
    if (mode === 'value' && type === 'field') return value;
    if (lineage.sum) return lineage.sum;
    const meshes = meshesOf(viewed);
    if (meshes.length === 0) throw new InputError('No field leads to this output, so there is none to slice');
    const same = loose?.meshes.length === meshes.length && loose.meshes.every((mesh, at) => mesh === meshes[at]);
    if (!loose || !same || loose.compute !== compute) {
      const { looseField } = await import('./loose-field.ts');
      const field = await looseField(meshes, type !== 'geometry' && lineage.repaired, compute, task);
      loose?.field.release?.();
      loose = { meshes, field, compute };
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
      if (!viewed) return undefined;
      const scene = await drawScene(viewed, job, evaluation.compute, evaluation.task);
      return { ...scene, askedResolution, frames: framesIn(evaluation.summary().facts.frames) };
    });
  }

  /** A draft takes its shortcut and is thickened on its voxels, unless a part is then missing from them. */
  async function draftScene(
    asked: SceneJob,
    draft: Draft,
    listener: Listener | undefined,
  ): Promise<Outcome<ScenePreview | undefined>> {
    const job = { ...asked, document: draft.document };
    const shortcut = shortcutOf(draft, job.faithful === true);
    if (!shortcut) return sceneOf(job, listener);
    const { thickness, document } = shortcut;
    let whole = true;
    const outcome = await sceneOf(
      { ...job, document },
      (event) => (event.type === 'warning' && event.node === draft.solid ? (whole = false) : listener?.(event)),
      async (viewed, task) => {
        if (!whole || viewed.type !== 'volume') return undefined;
        const value = await thickenDraft(viewed.value, thickness, task);
        return value && { ...viewed, value };
      },
    );
    if (outcome.status !== 'done') return outcome;
    if (!outcome.result) return sceneOf(job, listener);
    // The pictures that follow are made by the graph's own rule.
    const decisions = outcome.result.has.decisions || valueOf(job.document.nodes[draft.solid], 'rule') === 'auto';
    return { ...outcome, result: { ...outcome.result, has: { ...outcome.result.has, decisions } } };
  }

  async function about<Result>(
    job: PreviewJob,
    listener: Listener | undefined,
    draw: (viewed: Viewed, evaluation: Evaluation) => Promise<Result>,
  ): Promise<Outcome<Result>> {
    return moved(await perform(job, listener, async (evaluation) => draw(await view(job, evaluation), evaluation)));
  }

  return {
    async scene(asked, listener) {
      const draft = asked.draft ? draftOf(asked) : undefined;
      const outcome = await (draft
        ? draftScene(asked, draft, listener)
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

    defects: (job, listener) =>
      about(job, listener, async (viewed, { compute, task }) =>
        (await import('./draw-defects.ts')).drawDefects(meshesOf(viewed), compute.repair, task),
      ),

    decisions: (job, listener) =>
      about(job, listener, async ({ lineage }, { task }) =>
        (await import('./draw-decisions.ts')).drawDecisions(
          job.document,
          lineage.solids,
          task.part(0.7, 1, 'decisions'),
        ),
      ),

    ghost: (job) =>
      about(job, undefined, async (viewed, { compute, task }) =>
        (await import('./draw-ghost.ts')).drawGhost(viewed, compute, task),
      ),

    table: (job, listener) => about(job, listener, async (viewed) => (await import('./table.ts')).tableOf(viewed, job)),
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

/**
 * The voxels on each side of a fitted grid, which do not count toward its resolution. Zero where a link sets them:
 * a resolution that is overstated only costs one more pass.
 */
function paddingOf(document: GraphDocument, id: string): number {
  const node = document.nodes[id];
  if (['padding', 'like'].some((socket) => linkInto(document, { node: id, socket }))) return 0;
  return (valueOf(node, 'grid') ?? 'fit') === 'fit' ? Number(valueOf(node, 'padding') ?? 0) : 0;
}

/** An animated import states its range as `FIRST-LAST`, and either may be negative. */
function framesIn(fact = ''): Range | undefined {
  const match = /^(-?\d+)-(-?\d+)$/.exec(fact);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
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
