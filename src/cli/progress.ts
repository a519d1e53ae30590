import type { GraphEvent } from '../graph/events.ts';
import { withAdvice } from '../graph/recipes/flags.ts';
import { say } from './terminal.ts';

export interface Display {
  listener(this: void, event: GraphEvent): void;
  /** Takes the bar off the terminal. */
  close(this: void): void;
}

interface Bar {
  show(fraction: number, label: string): void;
  hide(): void;
}

/** Shows a job on standard error: warnings always, notes unless `quiet`, and a bar where that is a terminal. */
export async function createDisplay({ quiet }: { readonly quiet?: boolean }): Promise<Display> {
  const bar = !quiet && process.stderr.isTTY && process.env.TERM !== 'dumb' ? await createBar() : undefined;
  const said = new Set<string>();
  let [fraction, stage] = [0, ''];
  return {
    listener(event) {
      if (event.type === 'progress') fraction = Math.max(fraction, event.overall);
      else if (event.type === 'stage') stage = event.stage.replaceAll('-', ' ');
      else if ((event.type === 'warning' || (event.type === 'note' && !quiet)) && !said.has(event.message)) {
        said.add(event.message);
        bar?.hide();
        say(`${event.type}: ${withAdvice(event)}`);
      } else return;
      bar?.show(fraction, stage);
    },
    close: () => bar?.hide(),
  };
}

async function createBar(): Promise<Bar> {
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({
    format: '{bar} {percentage}%  {label}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    // Cut a long line rather than switch the terminal's wrapping off, which a killed process could not undo.
    linewrap: true,
    stream: process.stderr,
  });
  return {
    show(fraction, label) {
      if (bar.isActive) bar.update(fraction, { label });
      else bar.start(1, fraction, { label });
    },
    hide: () => bar.stop(),
  };
}
