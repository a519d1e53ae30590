import { memo, useEffect, useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import type { TablePreview } from '../../engine/preview/protocol.ts';
import type { Domain } from '../../geometry/geometry.ts';
import { NumberField } from '../fields/number-field.tsx';
import { useOrders, usePreviews } from '../viewport/view-store.ts';
import { cellsOf, headingsOf } from './cells.tsx';
import { firstHeld, HELD_ROWS, ROW_HEIGHT, rowsInView, scrollHeightOf, scrollTopOf } from './rows.ts';
import './spreadsheet.css';

const DOMAINS: Readonly<Record<Domain, string>> = {
  point: 'Points',
  face: 'Faces',
  corner: 'Corners',
  segment: 'Segments',
};

const Row = memo(function Row({ table, row }: { table: TablePreview; row: number }): ReactElement {
  const within = row - table.first;
  return (
    <div role="row" aria-rowindex={row + 2} className={row % 2 === 1 ? 'odd' : undefined}>
      <span role="rowheader">{row}</span>
      {within >= 0 && within < table.rows && table.columns.flatMap((column) => cellsOf(column, within))}
    </div>
  );
});

/** The viewed geometry as a table. Only the rows in view are in the page, so its length costs nothing. */
export const Spreadsheet = memo(function Spreadsheet(): ReactElement {
  const [domain, setDomain] = useState<Domain>('point');
  const [{ scrollTop, height }, setView] = useState({ scrollTop: 0, height: 0 });
  const scroller = useRef<HTMLDivElement>(null);
  const sent = usePreviews((previews) => previews.table);
  const stale = usePreviews(({ failure }) => failure !== undefined);
  const table = sent?.domain === domain ? sent : undefined;
  const count = sent?.counts[domain] ?? 0;
  const { first, end, hidden } = rowsInView(count, scrollTop, height);

  function measure(): void {
    const element = scroller.current;
    if (element) setView({ scrollTop: element.scrollTop, height: Math.max(element.clientHeight - ROW_HEIGHT, 0) });
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(scroller.current as HTMLDivElement);
    return () => observer.disconnect();
  }, []);

  const held = firstHeld(first);
  useEffect(() => useOrders.setState({ table: { domain, first: held, rows: HELD_ROWS } }), [domain, held]);
  useEffect(() => () => useOrders.setState({ table: undefined }), []);

  const goTo = (row: number): void => scroller.current?.scrollTo({ top: scrollTopOf(count, row, height) });
  const remark =
    sent?.of === 'nothing'
      ? 'No geometry leads to this output.'
      : sent && count === 0
        ? `No ${DOMAINS[domain].toLowerCase()}.`
        : undefined;

  return (
    <section className="spreadsheet" aria-label="Spreadsheet" data-stale={stale}>
      <div className="spreadsheet-bar">
        <div className="viewport-group">
          {(Object.keys(DOMAINS) as Domain[]).map((each) => (
            <button
              key={each}
              type="button"
              className="button"
              aria-pressed={each === domain}
              onClick={() => setDomain(each)}
            >
              {DOMAINS[each]}
            </button>
          ))}
        </div>
        <NumberField
          label="Row"
          value={first}
          standard={0}
          range={{ min: 0, max: Math.max(count - 1, 0), integer: true }}
          onChange={goTo}
        />
      </div>
      <div
        ref={scroller}
        className="spreadsheet-scroller"
        tabIndex={0}
        role="table"
        aria-label={DOMAINS[domain]}
        aria-rowcount={count + 1}
        onScroll={measure}
        // Arrows and Home scroll the table, and leave the camera alone.
        onKeyDown={(event) => /^(Arrow|Home)/.test(event.key) && event.stopPropagation()}
      >
        <div role="rowgroup" style={{ height: scrollHeightOf(count) + ROW_HEIGHT }}>
          <div
            className="spreadsheet-view"
            role="presentation"
            style={{ height: Math.min(height, scrollHeightOf(count)) + ROW_HEIGHT }}
          >
            <div role="row" aria-rowindex={1} className="heading">
              <span role="columnheader">Index</span>
              {table?.columns.flatMap(headingsOf).map((heading, at) => (
                <span key={at} role="columnheader" title={heading}>
                  {heading}
                </span>
              ))}
            </div>
            <div role="presentation" style={{ marginTop: -hidden }}>
              {table &&
                Array.from({ length: end - first }, (_, at) => <Row key={first + at} table={table} row={first + at} />)}
            </div>
          </div>
        </div>
      </div>
      <p className="spreadsheet-foot">
        {remark ??
          (sent &&
            `${count.toLocaleString('en')} ${DOMAINS[domain].toLowerCase()}${sent.of === 'source' ? ' of the source' : ''}`)}
      </p>
    </section>
  );
});
