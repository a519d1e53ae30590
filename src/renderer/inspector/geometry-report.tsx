import type { ReactNode } from 'react';
import { inspectionRows } from '../../geometry/inspection.ts';
import { titleOf } from '../editing/catalog.ts';
import { useInspection } from '../engine/inspections.ts';
import { Facts, type Fact } from '../shell/facts.tsx';
import { useDocument } from '../state/document.ts';
import { useOptions } from '../viewport/view-store.ts';
import { Panel } from './panel.tsx';

/** Counts and defects of the active node's mesh, or of the one that it comes from. */
export function GeometryReport(): ReactNode {
  const { node = '', report, stale } = useInspection();
  const title = useDocument(({ expanded }) => titleOf(expanded, node));
  const highlighted = useOptions(({ defects }) => defects === true);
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
        stale={stale}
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
