import type { ReactElement } from 'react';
import type { Range } from '../../engine/preview/protocol.ts';
import { NumberField } from '../fields/number-field.tsx';
import { Toggle } from './toolbar.tsx';
import { useOptions } from './view-store.ts';

/** Chooses the frame that animated imports are posed at. */
export function FrameBar({ frames: [first, last], frame }: { frames: Range; frame?: number }): ReactElement {
  const go = (to: number): void => useOptions.setState({ frame: to });
  return (
    <div className="viewport-card viewport-bar" role="group" aria-label="Animation">
      <Toggle
        label="Saved Pose"
        hint="The model as its file has it, at no frame."
        on={frame === undefined}
        sets={{ frame: frame === undefined ? first : undefined }}
      />
      <input
        type="range"
        aria-label="Frame slider"
        min={first}
        max={last}
        value={frame ?? first}
        onChange={(event) => go(event.target.valueAsNumber)}
      />
      <NumberField label="Frame" value={frame ?? first} standard={first} range={{ integer: true }} onChange={go} />
      <span className="viewport-number">of {last}</span>
    </div>
  );
}
