// The entry of the GPU's process. Its one argument says whether a software adapter will do.
import type { Backend, Sources, TriangleSources } from '../compute/backend.ts';
import { messageOf } from '../core/errors.ts';
import { createTask, type Task } from '../core/task.ts';
import { listAdapters } from '../gpu/adapter.ts';
import { createGpuBackend } from '../gpu/backend.ts';
import type { FromGpu, Request, ToGpu } from './gpu-messages.ts';
import { nodeGpu } from './gpu-platform.ts';

const allowSoftware = process.argv[2] === 'software';
const gpu = nodeGpu({ allowSoftware });
const held = new Map<number, Sources>();
const signals = new Map<number, { aborted: boolean }>();
let opened: Promise<Backend | undefined> | undefined;

const tell = (message: FromGpu): void => void process.send?.(message, () => {});

async function answer(request: Request, task: Task): Promise<unknown> {
  if (request.type === 'adapters') return gpu.then((found) => (found ? listAdapters(found) : []));
  if (request.type === 'load') return import('webgpu').then(() => undefined, messageOf);
  const sources = 'key' in request ? held.get(request.key) : undefined;
  const backend = await (opened ??= gpu.then((found) => found && createGpuBackend(found, { allowSoftware })));
  if (request.type === 'open') return backend?.device;
  if (!backend) throw new Error("The GPU's adapter is gone");
  return request.type === 'sum'
    ? backend.sum(sources as Sources, request.kernel, request.settings, request.queries, task)
    : backend.nearest(sources as TriangleSources, request.queries, request.reach, task);
}

async function serve(id: number, request: Request): Promise<void> {
  const signal = { aborted: false };
  const counts: Record<string, number> = {};
  signals.set(id, signal);
  const task = createTask({
    signal,
    breathe: () => new Promise((resolve) => setImmediate(resolve)),
    onProgress: (progress) => tell({ id, progress }),
    onWarning: (warning) => tell({ id, warning }),
    onCount: (name, amount) => (counts[name] = (counts[name] ?? 0) + amount),
  });
  try {
    tell({ id, counts, result: await answer(request, task) });
  } catch (error) {
    tell({ id, counts, failure: messageOf(error) });
  }
  signals.delete(id);
}

process.on('message', (message: ToGpu) => {
  if ('request' in message) void serve(message.id, message.request);
  else if ('cancel' in message) Object.assign(signals.get(message.cancel) ?? {}, { aborted: true });
  else if (message.sources) held.set(message.key, message.sources);
  else {
    const sources = held.get(message.key);
    held.delete(message.key);
    if (sources) void opened?.then((backend) => backend?.release(sources));
  }
});
// Ctrl-C reaches the whole process group, and is the parent's to handle.
process.on('SIGINT', () => {});
// Dawn aborts on an orderly exit while work is under way.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
