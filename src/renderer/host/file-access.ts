import type { HostFiles } from './host-files.ts';
import type { Host } from './host.ts';

const POLL_MILLISECONDS = 500;

/** The part of a `Host` that is the same on the desktop and in a browser. */
export function fileAccess(files: HostFiles): Pick<Host, 'startDocument' | 'read' | 'save' | 'watch'> {
  return {
    startDocument: () => files.startDocument(),
    read: (path) => files.read(path),
    save: async (path, text) => (await files.write(path, new Blob([text]))).commit(),

    // Polling also works on network drives, and when a tool replaces the file by renaming another.
    watch(paths, onChange) {
      const seen = new Map<string, { told: string | undefined; last: string | undefined }>();
      let timer: ReturnType<typeof setTimeout> | undefined;
      let stopped = false;

      async function look(path: string): Promise<void> {
        const identity = await files.peek(path);
        const { told, last } = seen.get(path) ?? { told: identity, last: identity };
        // A file that is still being written is left until it has held still for one round.
        const settled = identity === last;
        seen.set(path, { told: settled ? identity : told, last: identity });
        if (settled && identity !== told && !stopped) onChange(path);
      }

      async function poll(): Promise<void> {
        const results = await Promise.allSettled(paths.map(look));
        const lost = results.some(({ status }) => status === 'rejected');
        if (!stopped) timer = setTimeout(() => void poll(), POLL_MILLISECONDS * (lost ? 10 : 1));
      }

      if (paths.length > 0) void poll();
      return () => {
        stopped = true;
        clearTimeout(timer);
      };
    },
  };
}
