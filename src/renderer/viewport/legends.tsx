import type { ReactElement } from 'react';
import type { Colouring, DefectsPreview, SlicePreview } from '../../engine/preview/protocol.ts';
import { formatValue, INSIDE_COLOUR, linearScale, OUTSIDE_COLOUR, type ColourScale } from './colour-scale.ts';
import { defectStyles } from './defect-figure.ts';
import { useOptions, type ViewOptions } from './view-store.ts';

function ScaleLegend({ scale, remark }: { scale: ColourScale; remark?: string }): ReactElement {
  const { title, stops, labelled } = scale;
  const [first, last] = [labelled[0], labelled[labelled.length - 1]];
  const colours = scale.colours.slice(first, last + 1);
  return (
    <figure className="viewport-card viewport-legend" aria-label={`Legend: ${title}`}>
      <figcaption>{title}</figcaption>
      <div className="viewport-ramp" style={{ background: `linear-gradient(to right, ${colours.join(', ')})` }} />
      <div className="viewport-marks viewport-number">
        {labelled.map((at) => {
          const share = (100 * (at - first)) / (last - first);
          return (
            <span key={at} style={{ left: `${share}%`, translate: `${-share}%` }}>
              {formatValue(stops[at])}
            </span>
          );
        })}
      </div>
      {remark && <p>{remark}</p>}
    </figure>
  );
}

function remarkOn({ mode, stochastic, convergence }: SlicePreview): string | undefined {
  if (mode === 'error' && !stochastic) return 'None: this method is not stochastic.';
  if (!convergence) return mode === 'doubt' ? '1 is on the threshold.' : undefined;
  const { round, error } = convergence;
  return `Round ${round}${error === undefined ? '' : `, error ±${formatValue(error, 2)}`}`;
}

export function SliceLegend({ slice, scale }: { slice: SlicePreview; scale: ColourScale }): ReactElement {
  return <ScaleLegend scale={scale} remark={remarkOn(slice)} />;
}

export function ColouringLegend({ colouring: { name, kind, range } }: { colouring: Colouring }): ReactElement {
  if (kind === 'amount') return <ScaleLegend scale={linearScale(name, range)} />;
  return (
    <figure className="viewport-card viewport-key" aria-label="Legend: sides">
      <span>
        <i style={{ background: INSIDE_COLOUR }} /> Inside
      </span>
      <span>
        <i style={{ background: OUTSIDE_COLOUR }} /> Outside
      </span>
    </figure>
  );
}

export function DefectsLegend({
  defects,
  hidden,
}: {
  defects: DefectsPreview;
  hidden: ViewOptions['hiddenDefects'];
}): ReactElement {
  return (
    <div className="viewport-card viewport-key" role="group" aria-label="Defects found">
      {defects.found.length === 0 && <span>{defects.meshes > 0 ? 'No defects' : 'No mesh to inspect'}</span>}
      {defects.found.map(({ kind, count }) => {
        const on = !hidden.includes(kind);
        const hiddenDefects = on ? [...hidden, kind] : hidden.filter((other) => other !== kind);
        const { label, colour } = defectStyles[kind];
        return (
          <button
            key={kind}
            type="button"
            aria-pressed={on}
            title={on ? 'Hide' : 'Show'}
            onClick={() => useOptions.setState({ hiddenDefects })}
          >
            <i style={{ background: on ? colour : 'none', borderColor: colour }} /> {label}
            <span className="viewport-number">{count.toLocaleString('en')}</span>
          </button>
        );
      })}
    </div>
  );
}
