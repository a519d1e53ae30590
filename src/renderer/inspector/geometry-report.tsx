import { Fragment, useEffect, useState, type ReactNode } from 'react';
import { inspectionRows, type InspectionReport } from '../../geometry/inspection.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { declarationAt, socketsOf } from '../editing/catalog.ts';
import { viewedSocket } from '../editing/viewed.ts';
import { runInBackground } from '../engine/jobs.ts';
import { useMeaning } from '../engine/use-meaning.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { Panel } from './panel.tsx';

/** The node's own geometry; for a node that has none, or without a node, the geometry that it all starts from. */
function subjectOf(document: GraphDocument, node: string | undefined): SocketAddress | undefined {
  const geometryOf = (id: string): SocketAddress[] =>
    socketsOf(declarationAt(document, id), 'output').flatMap(({ type, id: socket }) =>
      type === 'geometry' ? [{ node: id, socket }] : [],
    );
  const start = node ?? viewedSocket(document)?.node;
  if (start === undefined) return undefined;
  const sources = [...upstreamOf(document, [start])].filter((id) => declarationAt(document, id)?.category === 'Input');
  return [...(node === undefined ? [] : [node]), ...sources].flatMap(geometryOf)[0];
}

/** Counts and defects of a mesh. They are sought while the engine has nothing else to do. */
export function GeometryReport({ node }: { node?: string }): ReactNode {
  const meaning = useMeaning((document) => subjectOf(document, node));
  const { document, address: target } = meaning;
  const revision = useEvaluation((state) => state.revision);
  const idle = useEvaluation(({ phase }) => phase === 'ready');
  const label = target && declarationAt(document, target.node)?.label;
  // To inspect what the viewport has not needed could start a long computation unasked.
  const known = useEvaluation(({ statuses }) => {
    const status = statuses.get(target?.node ?? '');
    return !status?.error && (status?.seconds !== undefined || document.links.length === 0);
  });
  const [found, setFound] = useState<{ meaning: object; revision: number; node: string; report?: InspectionReport }>();
  const fresh = found?.meaning === meaning && found.revision === revision;

  useEffect(() => {
    if (!target || !idle || !known || fresh) return undefined;
    const unwanted = new AbortController();
    void runInBackground((engine, job) => engine.inspect({ ...job, target }), unwanted.signal).then((outcome) => {
      if (outcome.status === 'cancelled' || unwanted.signal.aborted) return;
      setFound({
        meaning,
        revision,
        node: target.node,
        report: outcome.status === 'done' ? outcome.result : undefined,
      });
    });
    return () => unwanted.abort();
  }, [meaning, target, revision, idle, known, fresh]);

  const report = found?.node === target?.node && (known || !idle) ? found?.report : undefined;
  if (!report) return undefined;
  return (
    <Panel title={`Geometry of ${label}`}>
      <dl className={`facts ${fresh ? '' : 'stale'}`}>
        {inspectionRows(report).map((row) => (
          <Fragment key={row.label}>
            <dt>{row.label}</dt>
            <dd className={row.defect && 'defect'}>{row.value}</dd>
          </Fragment>
        ))}
      </dl>
    </Panel>
  );
}
