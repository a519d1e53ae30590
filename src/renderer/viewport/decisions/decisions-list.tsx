import type { ReactElement } from 'react';
import { Vector3 } from 'three';
import type { ChamberPreview, DecisionsPreview } from '../../../engine/preview/protocol.ts';
import { formatValue } from '../colour-scale.ts';
import type { Lens } from '../lens.ts';
import { Readout } from '../overlays.tsx';
import { decisionColours, overrule, takeBack, wordsFor } from './chambers.ts';

interface Props {
  readonly decisions: DecisionsPreview;
  readonly pointed?: ChamberPreview;
  readonly onPoint: (chamber: ChamberPreview | undefined) => void;
}

const colourOf = ({ solid }: ChamberPreview): string => (solid ? decisionColours.capped : decisionColours.open);
const sizeOf = ({ volume }: ChamberPreview): string => `${formatValue(volume)} units³`;

/** The key to the colours, and a way to the chambers that are hidden, or for those who use no mouse. */
export function DecisionsList({
  decisions: { thickened, chambers, more, strays },
  pointed,
  onPoint,
}: Props): ReactElement {
  const sheets = thickened.reduce((sum, { triangles }) => sum + triangles.length / 3, 0);
  return (
    <div className="viewport-card viewport-key viewport-decisions" role="group" aria-label="Decisions made">
      {chambers.length + sheets + strays.length === 0 && <span>Nothing to decide: the faces enclose the solid</span>}
      {sheets > 0 && (
        <span>
          <i style={{ background: decisionColours.thickened }} /> Thickened
          <span className="viewport-number">{sheets.toLocaleString('en')} faces</span>
        </span>
      )}
      {chambers.map((chamber, index) => {
        const { state, action } = wordsFor(chamber);
        const [enter, leave] = [() => onPoint(chamber), () => onPoint(undefined)];
        return (
          <button
            key={index}
            type="button"
            data-pointed={chamber === pointed}
            onPointerEnter={enter}
            onPointerLeave={leave}
            onFocus={enter}
            onBlur={leave}
            onClick={() => overrule(chamber)}
          >
            <i style={{ background: colourOf(chamber) }} /> {state}{' '}
            <span className="viewport-number">{sizeOf(chamber)}</span> <b>{action}</b>
          </button>
        );
      })}
      {strays.map((stray, index) => (
        <button key={index} type="button" title={stray.place.join(', ')} onClick={() => takeBack(stray)}>
          <i style={{ borderColor: 'currentColor' }} /> {stray.verdict === 'fill' ? 'Fill' : 'Open'}{' '}
          <span className="viewport-number">in no chamber</span> <b>Take back</b>
        </button>
      ))}
      {more > 0 && <span className="viewport-number">and {more.toLocaleString('en')} smaller</span>}
    </div>
  );
}

/** A pin on each place that the graph lists. */
export function Pins({
  decisions: { chambers, strays },
  lens,
}: {
  decisions: DecisionsPreview;
  lens: Lens;
}): ReactElement {
  return (
    <svg className="viewport-overlay" aria-hidden="true">
      {[...chambers.flatMap(({ overrules }) => overrules), ...strays].map(({ verdict, place }, index) => {
        const point = new Vector3(...place);
        const { x, y } = lens.project(point);
        return (
          lens.sees(point) && (
            <g key={index} className="viewport-pin" transform={`translate(${x} ${y})`}>
              <circle r={8} fill={verdict === 'fill' ? decisionColours.capped : decisionColours.open} />
              <path d={verdict === 'fill' ? 'M-4 0H4M0-4V4' : 'M-4 0H4'} />
            </g>
          )
        );
      })}
    </svg>
  );
}

export function ChamberReadout({ chamber, x, y }: { chamber: ChamberPreview; x: number; y: number }): ReactElement {
  const { state, action } = wordsFor(chamber);
  return <Readout title={`${state}, ${sizeOf(chamber)}`} detail={`Click to ${action.toLowerCase()}`} x={x} y={y} />;
}
