// Temporary files are made by the engine's thread, but removed on Ctrl-C by the main one, which is never busy.
import { rmSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Cancelled } from '../core/errors.ts';

/** The engine's end. */
export interface TemporariesLink {
  readonly port: MessagePort;
  readonly lock: Int32Array;
}

type Change = readonly [path: string, exists: boolean];

const FREE = 0;
const BUSY = 1;
const CLOSED = 2;
const PATIENCE_MILLISECONDS = 500;

/** Makes or ends a temporary file in one step that cleaning up cannot cut in two. */
export type Track = <Result>(path: string, exists: boolean, change: () => Result) => Result;

export function trackThrough({ port, lock }: TemporariesLink): Track {
  return (path, exists, change) => {
    if (Atomics.compareExchange(lock, 0, FREE, BUSY) !== FREE) throw new Cancelled();
    try {
      if (exists) port.postMessage([path, true] satisfies Change);
      const result = change();
      if (!exists) port.postMessage([path, false] satisfies Change);
      return result;
    } finally {
      Atomics.compareExchange(lock, 0, BUSY, FREE);
      Atomics.notify(lock, 0);
    }
  };
}

/** The main thread's end. After `removeAll`, the engine can make no more files. */
export function watchTemporaries(): { readonly link: TemporariesLink; readonly removeAll: () => void } {
  const { port1, port2 } = new MessageChannel();
  const lock = new Int32Array(new SharedArrayBuffer(4));
  const paths = new Set<string>();
  const hear = ([path, exists]: Change): void => {
    if (exists) paths.add(path);
    else paths.delete(path);
  };
  port1.on('message', hear).unref();
  return {
    link: { port: port2, lock },
    removeAll() {
      while (Atomics.compareExchange(lock, 0, FREE, CLOSED) === BUSY) {
        if (Atomics.wait(lock, 0, BUSY, PATIENCE_MILLISECONDS) === 'timed-out') Atomics.store(lock, 0, CLOSED);
      }
      for (let next; (next = receiveMessageOnPort(port1));) hear(next.message as Change);
      port1.close();
      for (const path of paths) rmSync(path, { force: true });
      paths.clear();
    },
  };
}
