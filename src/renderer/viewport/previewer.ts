import { proxy } from 'comlink';
import type { ScenePreview, SlicePreview } from '../../engine/preview/protocol.ts';
import { typeOf } from '../../engine/preview/walk.ts';
import type { Failure, Outcome } from '../../engine/protocol.ts';
import type { SocketAddress } from '../../graph/document.ts';
import { own } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { attributed } from '../engine/node-status.ts';
import type { RunJob, ViewportProps } from './props.ts';
import { nextStep, type Done, type Step } from './steps.ts';
import { defaultOptions, useOptions, useOrders, usePreviews, type ShownScene } from './view-store.ts';

/** A first picture may run this long although it is stale. Otherwise a steady drag would never show one. */
const GRACE_MILLISECONDS = 150;

const NOTHING = {
  scene: undefined,
  slice: undefined,
  defects: undefined,
  decisions: undefined,
  table: undefined,
  notice: undefined,
};

const kindOf = ({ document, viewed }: ViewportProps): string | undefined => viewed && typeOf(document, viewed);

const isOrdered = (ghost: string): boolean => useOrders.getState().ghosts.some(({ key }) => key === ghost);

/** Coarse voxels change a solid's volume by a few percent. A room that is filled or not changes it by far more than this. */
const LIKENESS = 0.15;

const differ = ({ enclosed: a = 0 }: ScenePreview, { enclosed: b = 0 }: ScenePreview): boolean =>
  Math.abs(a - b) > LIKENESS * Math.max(a, b);

interface Running {
  readonly step: Step;
  readonly props: ViewportProps;
  readonly graph: number;
  readonly began: number;
  readonly abort: AbortController;
}

/** Keeps `usePreviews` in step with the graph and the options, with one job at a time. */
export class Previewer {
  private props?: ViewportProps;
  /** Counts the graphs that were given. */
  private graph = 0;
  private frame?: number;
  /** The scene in which a coarse picture was unlike the next, so that its drafts take no shortcut with the rule. */
  private misleading?: number;
  private done: Done = {};
  /** A first picture was cancelled, so nothing more is tried until something changes. */
  private halted = false;
  private running?: Running;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly subscriptions = [useOptions, useOrders].map((store) =>
    store.subscribe(() => {
      this.halted = false;
      if (useOptions.getState().frame !== this.frame) this.restart();
      else this.advance();
    }),
  );

  update(props: ViewportProps): void {
    const before = this.props;
    this.props = props;
    const same = (['document', 'revision', 'scene'] as const).every((name) => props[name] === before?.[name]);
    if (same && props.viewed?.node === before?.viewed?.node && props.viewed?.socket === before?.viewed?.socket) return;
    // Until the options are reset, below, nothing of the new graph may be taken for done.
    this.graph++;
    this.done = {};
    // What the user set for one document, or for one kind of thing, may hide the next.
    const { depth, tilt, side, mode, result } = defaultOptions;
    useOptions.setState({
      ...(props.scene !== before?.scene && { up: undefined, axis: undefined, depth, tilt, side, frame: undefined }),
      ...(kindOf(props) !== (before && kindOf(before)) && { source: undefined, slice: undefined, result, mode }),
    });
    this.resume();
  }

  /** Goes on after the user has cancelled. */
  resume(): void {
    this.done = { ...this.done, stopped: false };
    this.halted = false;
    if (!this.props?.viewed) usePreviews.setState({ ...NOTHING, failure: undefined });
    this.advance();
  }

  dispose(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    clearTimeout(this.timer);
    this.props = undefined;
    this.running?.abort.abort();
  }

  private restart(): void {
    this.frame = useOptions.getState().frame;
    this.graph++;
    this.done = {};
    this.advance();
  }

  private advance(): void {
    const { props, running } = this;
    const step =
      props?.viewed && !this.halted
        ? nextStep(useOptions.getState(), useOrders.getState(), usePreviews.getState().ghosts, this.done)
        : undefined;
    clearTimeout(this.timer);
    if (running) {
      // A ghost does not depend on where its body is placed, so a drag does not make it stale.
      if (running.step.type === 'ghost' && isOrdered(running.step.key)) return;
      if (running.graph === this.graph && running.step.key === step?.key) return;
      const grace = step && running.step.first ? running.began + GRACE_MILLISECONDS - performance.now() : 0;
      if (grace > 0) this.timer = setTimeout(() => running.abort.abort(), grace);
      else running.abort.abort();
      return;
    }
    usePreviews.setState({ activity: step ? 'working' : this.done.stopped ? 'stopped' : 'idle' });
    if (!step || !props?.viewed) return;
    this.running = { step, props, graph: this.graph, began: performance.now(), abort: new AbortController() };
    void this.perform(this.running, props.viewed).finally(() => {
      this.running = undefined;
      this.advance();
    });
  }

  private async perform(running: Running, target: SocketAddress): Promise<void> {
    const { step, props, abort } = running;
    const outcome = await this.send(running, target);
    if (outcome.status === 'done' || running.graph !== this.graph || abort.signal.aborted) return;
    if (outcome.status === 'cancelled') {
      this.done = { ...this.done, stopped: true };
      this.halted = step.first;
    } else if (step.type === 'scene') {
      this.sceneFailed(outcome.failure, step, props);
    } else if (step.type !== 'ghost') {
      const ended = step.type === 'slice' ? { cut: step.cut, pass: Infinity, stochastic: false } : step.key;
      this.done = { ...this.done, [step.type]: ended };
      usePreviews.setState({ [step.type]: undefined, notice: outcome.failure.message });
    }
  }

  private async send(running: Running, target: SocketAddress): Promise<Outcome<unknown>> {
    const { step, props, abort } = running;
    const { frame } = this;
    const run: RunJob = (call, signal) =>
      props.run((engine, job, listener) => call(engine, { ...job, frame }, listener), signal);
    // A stale picture is still newer than the one on the screen, unless it is of another document.
    const welcome = (): boolean => this.props?.viewed !== undefined && this.props.scene === props.scene;
    const record = (done: Done): void => {
      if (running.graph === this.graph) this.done = { ...this.done, ...done };
    };

    if (step.type === 'scene') {
      const held = usePreviews.getState().scene?.layers ?? [];
      const request = {
        ...step.request,
        target,
        faithful: this.misleading === props.scene,
        known: held.map(({ id }) => id),
      };
      const outcome = await run(
        (engine, job, listener) => engine.scene({ ...job, ...request }, listener),
        abort.signal,
      );
      if (outcome.status !== 'done' || !welcome()) return outcome;
      const resolution = request.maxResolution;
      const preview = completed(outcome.result, held, resolution, props.scene);
      const other = usePreviews.getState().scene?.opened !== props.scene;
      const before = running.graph === this.graph ? this.done.scene : undefined;
      if (before && before.resolution < resolution && differ(before.preview, preview)) this.misleading = props.scene;
      record({ scene: { key: step.key, resolution, preview } });
      usePreviews.setState({ ...(other && NOTHING), scene: preview, failure: undefined, notice: undefined });
      return outcome;
    }

    if (step.type === 'ghost') {
      const { key, ...order } = step.order;
      const outcome = await run((engine, job) => engine.ghost({ ...job, ...order, ...step.request }), abort.signal);
      if (outcome.status === 'cancelled') return outcome;
      const kept = [...usePreviews.getState().ghosts].filter(([other]) => isOrdered(other));
      usePreviews.setState({ ghosts: new Map(kept).set(key, outcome.status === 'done' ? outcome.result : undefined) });
      return outcome;
    }

    if (step.type !== 'slice') {
      const outcome = await run<unknown>(
        (engine, job, listener) =>
          step.type === 'table'
            ? engine.table({ ...job, ...step.request, target }, listener)
            : engine[step.type]({ ...job, ...step.request, target }, listener),
        abort.signal,
      );
      if (outcome.status !== 'done' || !welcome()) return outcome;
      record({ [step.type]: step.key });
      usePreviews.setState({ [step.type]: outcome.result });
      return outcome;
    }

    const request = { ...step.request, target };
    const show = (slice: SlicePreview): void => {
      if (welcome() && this.running === running) usePreviews.setState({ slice, notice: undefined });
    };
    const outcome = await run(
      (engine, job, listener) =>
        engine.slice({ ...job, ...request }, listener, request.rounds > 1 ? proxy(show) : undefined),
      abort.signal,
    );
    if (outcome.status !== 'done') return outcome;
    const { voxels, stochastic } = outcome.result;
    record({ slice: { cut: step.cut, pass: voxels ? Infinity : step.pass, stochastic } });
    show(outcome.result);
    return outcome;
  }

  private sceneFailed({ message, node }: Failure, step: Step, props: ViewportProps): void {
    const declaration = declarationOf(own(props.document.nodes, node ?? '')?.type ?? '');
    if (step.first && !this.done.scene && declaration?.category === 'Volume') {
      this.done = { ...this.done, skipCoarse: true };
      return;
    }
    this.done = { ...this.done, failed: true };
    const other = usePreviews.getState().scene?.opened !== props.scene;
    usePreviews.setState({
      ...(other && NOTHING),
      failure: declaration ? attributed(declaration.label, message) : message,
    });
  }
}

/** Puts back the drawings that the engine left out because the page has them. */
function completed(preview: ScenePreview, held: ShownScene['layers'], resolution: number, opened: number): ShownScene {
  const layers = preview.layers.flatMap((layer) => {
    const drawing = layer.drawing ?? held.find(({ id }) => id === layer.id)?.drawing;
    return drawing ? [{ ...layer, drawing }] : [];
  });
  const serial = (usePreviews.getState().scene?.serial ?? 0) + 1;
  return { ...preview, layers, opened, serial, heldTo: preview.askedResolution > resolution ? resolution : undefined };
}
