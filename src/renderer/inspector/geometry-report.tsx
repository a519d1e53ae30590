import { useEffect, useState, type ReactNode } from 'react';
import { inspectionRows, type InspectionReport } from '../../geometry/inspection.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { upstreamOf } from '../../graph/links.ts';
import { declarationAt, socketsOf } from '../editing/catalog.ts';
import { viewedSocket } from '../editing/viewed.ts';
import { runInBackground } from '../engine/jobs.ts';
import { useMeaning } from '../engine/use-meaning.ts';
import { Facts, type Fact } from '../shell/facts.tsx';
import { useEvaluation } from '../state/evaluation.ts';
import { useOptions } from '../viewport/view-store.ts';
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
  const highlighted = useOptions(({ defects }) => defects === true);
  const title = target && declarationAt(document, target.node)?.label;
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
  const rows = inspectionRows(report);
  return (
    <Panel title={`Geometry of ${title}`}>
      <Facts
        rows={rows.flatMap<Fact>(({ label, value, defect }) =>
          // Both corners do not fit on one line.
          label === 'Bounds'
            ? value.split(' to ').map((corner, end) => ({ label: ['Min', 'Max'][end], value: corner.slice(1, -1) }))
            : { label, value, alarming: defect !== undefined },
        )}
        stale={!fresh}
      />
      {rows.some(({ defect }) => defect) && (
        <button
          className="button"
          aria-pressed={highlighted}
          onClick={() => useOptions.setState({ defects: !highlighted })}
        >
          Show Defects in the Viewport
        </button>
      )}
    </Panel>
  );
}
