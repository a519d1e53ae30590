import { afterEach, expect, it, vi } from 'vitest';
import { Previewer } from '../../src/renderer/viewport/previewer.ts';
import { defaultOptions, useOptions, useOrders, usePreviews } from '../../src/renderer/viewport/view-store.ts';
import { graph } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { chain, FIELD, previewEngine, VOLUME } from './preview-engine.ts';

let previewer;
afterEach(() => {
  previewer.dispose();
  useOptions.setState(defaultOptions, true);
  useOrders.setState(useOrders.getInitialState(), true);
  usePreviews.setState(usePreviews.getInitialState(), true);
});

/** A previewer on the real engine. `onJob` sees each job as it is sent, and may return its outcome. */
function start(onJob = () => {}) {
  const engine = previewEngine(box([0, 0, 0], [1, 0.05, 0.05]));
  const log = [];
  let lastId = 0;
  const logged = (type) => async (job, listener, onRound) => {
    const name = `${type} ${job.pixels ?? job.maxResolution}`;
    const running = engine[type](job, listener, onRound && ((slice) => onRound(slice)));
    const outcome = onJob(name, () => engine.cancel(job.id), job) ?? (await running);
    log.push(outcome.status === 'done' ? name : `${name} ${outcome.status}`);
    return outcome;
  };
  const remote = {
    scene: logged('scene'),
    slice: logged('slice'),
    defects: logged('defects'),
    ghost: logged('ghost'),
    table: logged('table'),
  };
  previewer = new Previewer();
  const show = (document, viewed = VOLUME, scene = 0) =>
    previewer.update({
      document,
      viewed,
      scene,
      revision: 0,
      run(call, signal) {
        const id = ++lastId;
        signal.addEventListener('abort', () => engine.cancel(id));
        return call(remote, { id, document }, () => {});
      },
    });
  /** The jobs that were sent since the last call, once there are no more. */
  const jobs = async () => {
    await vi.waitFor(() => expect(usePreviews.getState().activity).not.toBe('working'), {
      timeout: 60_000,
      interval: 5,
    });
    return log.splice(0);
  };
  return { show, jobs };
}

it('goes from coarse to fine, and no further than the graph asks or 512', async () => {
  const { show, jobs } = start();
  show(chain({ resolution: 32 }));
  expect(await jobs()).toEqual(['scene 48']);
  show(chain({ resolution: 100 }));
  expect(await jobs()).toEqual(['scene 48', 'scene 512']);
  expect(usePreviews.getState().scene).toMatchObject({ voxelSize: 0.01, heldTo: undefined });
  show(chain({ resolution: 2048 }));
  expect(await jobs()).toEqual(['scene 48', 'scene 128', 'scene 512']);
  expect(usePreviews.getState().scene).toMatchObject({ heldTo: 512, askedResolution: 2048 });
});

it('asks only for what an option needs', async () => {
  const { show, jobs } = start();
  const document = chain({ resolution: 100 });
  show(document);
  await jobs();
  show(document);
  useOptions.setState({ cutaway: true, depth: 0.3, orthographic: true });
  expect(await jobs()).toEqual([]);
  useOptions.setState({ style: 'voxels' });
  expect(await jobs()).toEqual(['scene 512']);
  useOptions.setState({ slice: true });
  expect(await jobs()).toEqual(['slice 64']);
});

it('shows a field as a slice that sharpens, even if the last slice was turned off', async () => {
  const { show, jobs } = start();
  show(chain());
  useOptions.setState({ slice: false });
  await jobs();
  show(chain(), FIELD);
  expect(await jobs()).toEqual(['scene 48', 'slice 64', 'slice 192', 'slice 448']);
  expect(usePreviews.getState().scene.layers.map(({ role }) => role)).toEqual(['source']);
});

it('fetches a ghost once through any edits, a table with each picture, and all again at another frame', async () => {
  const { show, jobs } = start();
  const ghost = { key: 'mesh', document: chain(), target: { node: 'import', socket: 'geometry' } };
  useOrders.setState({ ghosts: [ghost], table: { domain: 'face', first: 0, rows: 5 } });
  show(chain({ resolution: 50 }));
  expect(await jobs()).toEqual(['scene 48', 'ghost 128', 'table 48', 'scene 512', 'table 512']);
  show(chain());
  expect(await jobs()).toEqual(['scene 48', 'table 48']);
  useOptions.setState({ frame: 3 });
  expect(await jobs()).toEqual(['scene 48', 'table 48']);
});

it('asks for faithful drafts once one has misled, until another document is opened', async () => {
  const asked = [];
  const result = (enclosed) => ({ enclosed, layers: [], askedResolution: 100, has: { slices: [] } });
  const { show, jobs } = start((name, _, job) => {
    if (job.draft) asked.push(job.faithful);
    return { status: 'done', result: result(job.draft ? 8 : 1) };
  });
  for (const scene of [0, 0, 1]) {
    show(chain(), VOLUME, scene);
    await jobs();
  }
  expect(asked).toEqual([false, true, false]);
});

it('cancels the sharpening of a graph that was edited', async () => {
  const { show, jobs } = start((name) => {
    if (name === 'scene 128') show(chain({ resolution: 20 }));
  });
  show(chain({ resolution: 300 }));
  expect(await jobs()).toEqual(['scene 48', 'scene 128 cancelled', 'scene 48']);
  expect(usePreviews.getState().scene.voxelSize).toBe(0.05);
});

it('stays coarse after the user cancels, until they resume', async () => {
  let cancels = 1;
  const { show, jobs } = start((name, cancel) => {
    if (name === 'scene 512' && cancels-- > 0) cancel();
  });
  show(chain({ resolution: 100 }));
  expect(await jobs()).toEqual(['scene 48', 'scene 512 cancelled']);
  expect(usePreviews.getState()).toMatchObject({ activity: 'stopped', scene: { heldTo: 48 } });
  previewer.resume();
  expect(await jobs()).toEqual(['scene 512']);
});

it('tries the full grid when the coarse one fails', async () => {
  const failure = { node: 'solid', message: 'too thin', input: true };
  const { show, jobs } = start((name) => (name === 'scene 48' ? { status: 'failed', failure } : undefined));
  show(chain({ resolution: 100 }));
  expect(await jobs()).toEqual(['scene 48 failed', 'scene 512']);
  expect(usePreviews.getState().failure).toBeUndefined();
});

it("keeps the last picture under an error, but not another document's", async () => {
  const { show, jobs } = start();
  const missing = () => graph({ import: ['import', { path: 'gone.obj' }] });
  const target = { node: 'import', socket: 'geometry' };
  show(chain());
  await jobs();
  show(missing(), target);
  expect(await jobs()).toEqual(['scene 48 failed']);
  expect(usePreviews.getState()).toMatchObject({
    failure: expect.stringMatching(/^Import: .*gone\.obj/),
    scene: { type: 'volume' },
  });
  show(missing(), target, 1);
  await jobs();
  expect(usePreviews.getState().scene).toBeUndefined();
});
