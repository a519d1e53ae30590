import { InputError } from '../../src/core/errors.ts';
import { createEngine } from '../../src/engine/engine.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';

/** Nodes as `{ id: [type, parameters] }`, and links as `'node.socket -> node.socket'`. */
export function graph(nodes, ...links) {
  const address = (text) => ({ node: text.split('.')[0], socket: text.split('.')[1] });
  return {
    version: 1,
    nodes: Object.fromEntries(
      Object.entries(nodes).map(([id, [type, parameters = {}, more]]) => [id, { type, parameters, ...more }]),
    ),
    links: links.map((link) => link.split(' -> ').map(address)).map(([from, to]) => ({ from, to })),
  };
}

export function objOf({ positions, triangles }) {
  const rows = (numbers, letter, shift) =>
    Array.from(
      { length: numbers.length / 3 },
      (_, i) => `${letter} ${[0, 1, 2].map((k) => numbers[3 * i + k] + shift).join(' ')}\n`,
    );
  return [...rows(positions, 'v', 0), ...rows(triangles, 'f', 1)].join('');
}

/** A `Files` over a Map of paths to text or bytes. */
export function memoryFiles(contents) {
  const held = new Map(Object.entries(contents));
  const reads = [];
  const pending = new Set();
  return {
    held,
    reads,
    pending,
    identify: async (path) => (held.has(path) ? `${path} ${Buffer.from(held.get(path)).toString('hex')}` : undefined),
    async read(path) {
      if (!held.has(path)) throw new InputError(`${path} is missing`);
      reads.push(path);
      return new Uint8Array(Buffer.from(held.get(path)));
    },
    async prepare({ path, chunks }) {
      const parts = [];
      for await (const chunk of chunks) parts.push(chunk);
      const bytes = Buffer.concat(parts);
      pending.add(path);
      return {
        bytes: bytes.length,
        commit: async () => pending.delete(path) && held.set(path, bytes),
        discard: async () => pending.delete(path),
      };
    },
  };
}

/** The real engine on this thread, with no GPU. Its `value` evaluates any output. */
export function testEngine(files, platform = {}) {
  const cpu = nodeCpuPlatform(new URL('../../dist/', import.meta.url));
  return createEngine({ files, cpu, threads: 1, gpu: async () => undefined, ...platform }, (perform) => ({
    async value(document, output, options) {
      const [node, socket] = output.split('.');
      const events = [];
      const outcome = await perform(
        { id: 0, document },
        (event) => events.push(event),
        (evaluation) => evaluation.value({ node, socket }, options),
      );
      const computed = events.filter(({ type, cached }) => type === 'finish' && !cached).map((event) => event.node);
      return { ...outcome, events, computed };
    },
  }));
}
