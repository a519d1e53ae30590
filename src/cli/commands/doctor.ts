import { availableParallelism, cpus, release, totalmem, type } from 'node:os';
import { version } from '../../../package.json';
import { messageOf } from '../../core/errors.ts';
import { formatBytes } from '../../core/format-bytes.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Finding } from '../../engine/protocol.ts';
import type { AdapterFacts } from '../../gpu/adapter.ts';
import { DOCUMENT_VERSION } from '../../graph/document.ts';
import { adviceWithoutGpu, gatherGpuFacts } from '../../node/gpu-advice.ts';
import { GpuProcess } from '../../node/gpu-process.ts';
import type { AddCommand } from '../program.ts';
import type { Session } from '../session.ts';
import { printable, printJson } from '../terminal.ts';

interface Checkup {
  readonly backend: 'cpu' | 'gpu';
  readonly device?: string;
  readonly right: boolean;
  readonly checks: readonly Finding[];
  /** Why there are no checks. */
  readonly failure?: string;
}

export const addDoctor: AddCommand = (program, session) => {
  program
    .command('doctor')
    .description('Names the GPU adapters, checks each back end against the reference, and times it.')
    .option('--json', 'Prints the report as one JSON object.')
    .action(async ({ json }: { json?: boolean }) => {
      const show = (...lines: string[]): void => {
        if (!json) process.stdout.write(printable(`${lines.join('\n')}\n`));
      };
      const system = `${type()} ${release()} ${process.arch}, Node ${process.versions.node}`;
      const processor = `${cpus()[0]?.model ?? 'Unknown'}, ${availableParallelism()} threads, ${formatBytes(totalmem())}`;
      show(`Windvox ${version} on ${system}`, `Processor: ${processor}`);

      const { adapters, drivers, loadError } = await findAdapters(session.dist);
      const hardware = adapters.find(({ software }) => !software);
      const advice = hardware ? [] : adviceWithoutGpu(gatherGpuFacts(adapters.length > 0, loadError));
      show(...(adapters.length > 0 ? adapters.map(adapterLine) : ['Adapter: none']));
      show(
        `--backend auto takes ${hardware ? `${hardware.name} for large jobs at which it is faster` : 'the CPU'}.`,
        ...advice,
      );
      if (!hardware) for (const line of drivers) show(`Driver: ${line}`);

      const backends: Checkup[] = [];
      for (const backend of adapters.length > 0 ? (['cpu', 'gpu'] as const) : (['cpu'] as const)) {
        const checkup = await check(session, backend);
        backends.push(checkup);
        show('', ...table(checkup));
      }
      const wrong = backends.filter(({ right }) => !right).map(({ backend }) => backend);
      show('', wrong.length > 0 ? `Do not use --backend ${wrong.join(' or ')} on this machine.` : 'All checks passed.');
      if (json) printJson({ version, system, processor, adapters, advice, drivers, backends });
      if (wrong.length > 0) process.exitCode = 1;
    });
};

/** `drivers` is what they printed meanwhile, which often says why an adapter was turned down. */
async function findAdapters(dist: URL): Promise<{ adapters: AdapterFacts[]; drivers: string[]; loadError?: string }> {
  const gpu = new GpuProcess(dist, true);
  const loadError = await gpu.loadError().catch(messageOf);
  const found = await gpu.adapters().catch(messageOf);
  await gpu.close();
  // Indented lines are places in Dawn's source, and SwiftShader needs no display.
  const lines = gpu.printed.split(/\r?\n/).filter((line) => /^\S/.test(line) && !line.includes('XDG_RUNTIME_DIR'));
  const drivers = [...new Set(lines)];
  return typeof found === 'string'
    ? { adapters: [], drivers: [...drivers, found], loadError }
    : { adapters: found, drivers, loadError };
}

async function check(session: Session, backend: 'cpu' | 'gpu'): Promise<Checkup> {
  const document = { version: DOCUMENT_VERSION, nodes: {}, links: [] } as const;
  try {
    const { result, summary } = await session.call<Finding[]>({}, (engine, id, listener) =>
      engine.examine({ id, document, backend }, listener),
    );
    return { backend, device: summary.device, right: result.every(({ right }) => right), checks: result };
  } catch (error) {
    return { backend, right: false, checks: [], failure: messageOf(error) };
  }
}

function adapterLine({ name, description, software, subgroups, bindingBytes }: AdapterFacts): string {
  const lanes = subgroups ? `subgroups of ${[...new Set(subgroups)].join(' to ')}` : 'no subgroups';
  const facts = [software ? 'software' : 'hardware', lanes, `bindings of ${formatBytes(bindingBytes)}`, description];
  return `Adapter: ${name} (${facts.filter(Boolean).join(', ')})`;
}

function table({ backend, device, checks, failure }: Checkup): string[] {
  if (failure !== undefined) return [`${backend.toUpperCase()} failed: ${failure}`];
  const rate = (perSecond?: number): string =>
    perSecond ? formatCount(Math.round(Number(perSecond.toPrecision(2)))) : '';
  const rows = checks.map(({ name, right, error, queriesPerSecond, evaluationsPerSecond }) => [
    name,
    right ? 'ok' : 'WRONG',
    error.toExponential(1),
    rate(queriesPerSecond),
    rate(evaluationsPerSecond),
  ]);
  rows.unshift([`${backend.toUpperCase()} (${device})`, 'Check', 'Mean error', 'Queries/s', 'Evaluations/s']);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
