import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/format-bytes.ts';
import { exportNodes } from '../../graph/export-nodes.ts';
import { pathsOf } from '../../graph/paths.ts';
import { absolutePath, nameOf } from '../editing/paths.ts';
import { runJob } from '../engine/jobs.ts';
import { worded } from '../engine/remedies.ts';
import { expandedOf, folderOfDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { notify } from '../state/overlays.ts';
import { choosePath, confirmedOutputs, setPath, suggestedOutput } from './choose-path.ts';

/** A document from elsewhere may name any path, so on the desktop the user sees each one before its first write. */
async function confirmOutputs(nodes: readonly string[]): Promise<boolean> {
  for (const use of pathsOf(expandedOf())) {
    if (use.parameter.access !== 'write' || !nodes.includes(use.node)) continue;
    if (host.kind === 'browser') {
      if (use.path === '') setPath(use, suggestedOutput(use));
    } else if (!confirmedOutputs.has(absolutePath(folderOfDocument(), use.path))) {
      if (!(await choosePath(use))) return false;
    }
  }
  return true;
}

/** One click on a format can give an export the name of the mesh that it comes from. */
function protectSources(nodes: readonly string[]): void {
  const uses = pathsOf(expandedOf()).map(({ node, parameter: { access }, path }) => ({
    node,
    access,
    path: absolutePath(folderOfDocument(), path),
  }));
  const sources = uses.filter(({ access }) => access === 'read').map(({ path }) => path.toLowerCase());
  const clash = uses.find(
    ({ node, access, path }) => access === 'write' && nodes.includes(node) && sources.includes(path.toLowerCase()),
  );
  if (clash)
    throw new InputError(`Nothing was exported: the graph reads ${nameOf(clash.path)}. Give the export another name.`);
}

/** Runs these Export nodes, or all that are not muted, just as `windvox run` does. */
export async function exportFiles(only?: readonly string[]): Promise<void> {
  const nodes = only ?? exportNodes(expandedOf());
  if (nodes.length === 0) return notify('warning', 'There is nothing to export. Add an Export node with Shift A.');
  if (useEvaluation.getState().exporting || !(await confirmOutputs(nodes))) return;
  protectSources(nodes);

  useEvaluation.setState({ exporting: true });
  const outcome = await runJob(
    (engine, job, listener) => engine.run({ ...job, nodes }, listener),
    new AbortController().signal,
  );
  useEvaluation.setState({ exporting: false });
  if (outcome.status === 'cancelled') return notify('info', 'The export was cancelled. Nothing was written.');
  if (outcome.status === 'failed') {
    const { text, action } = worded({ ...outcome.failure, tone: 'error', node: outcome.failure.node ?? nodes[0] });
    return notify('error', `Nothing was exported. ${text}`, action && [action]);
  }
  const files = outcome.summary.outputs.map(({ path, bytes }) => `${nameOf(path)} (${formatBytes(bytes)})`);
  notify('info', `Exported ${files.join(', ')}`);
}
