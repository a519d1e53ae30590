import { useRef, type PointerEvent, type ReactElement } from 'react';
import type { Bounds } from '../../core/vector.ts';
import type { Axis, SliceMode } from '../../engine/preview/protocol.ts';
import { longestSide } from '../../geometry/bounds.ts';
import { ChoiceField } from '../fields/choice-field.tsx';
import { NumberField } from '../fields/number-field.tsx';
import { formatCoordinate } from './colour-scale.ts';
import { across, flipPlane, movePlane } from './commands.ts';
import { rounded } from './placing/placement.ts';
import { planePosition, type Shown } from './shown.ts';
import type { Pose } from './stage.ts';
import { Toggle } from './toolbar.tsx';
import { useOptions } from './view-store.ts';

const MODE_LABELS: Record<SliceMode, string> = {
  value: 'Value',
  field: 'Source field',
  error: 'Standard error',
  difference: 'Difference from exact',
  doubt: 'Doubt',
};

/** Seen face on, the plane hardly moves on the screen. A drag up or down of this length then takes it across. */
const FACE_ON_PIXELS = 320;

export function PlaneBar({
  shown,
  bounds,
  modes,
}: {
  shown: Shown;
  bounds: Bounds;
  modes: readonly SliceMode[];
}): ReactElement {
  const { axis: own, tilt } = shown;
  const side = longestSide(bounds) || 1;
  const position = planePosition(bounds, own, shown.depth);
  const span = bounds.max[own] - bounds.min[own];
  return (
    <div className="viewport-card viewport-bar viewport-plane-bar" role="group" aria-label="Plane">
      <div className="viewport-group">
        {['X', 'Y', 'Z'].map((name, axis) => (
          <Toggle
            key={name}
            label={name}
            hint={`Lay the plane across ${name}.`}
            keys={name}
            on={shown.axis === axis}
            sets={across(axis as Axis)}
          />
        ))}
      </div>
      <input
        type="range"
        aria-label="Plane position"
        aria-valuetext={formatCoordinate(position, side / 300)}
        min={0}
        max={1}
        step={0.002}
        value={shown.depth}
        onChange={(event) => movePlane(event.target.valueAsNumber)}
      />
      <NumberField
        label="Plane at"
        caption="At"
        value={rounded(position, side * 1e-9)}
        standard={planePosition(bounds, own, 0.5)}
        range={{ typical: side / 5 }}
        unit="units"
        onChange={(value) => span > 0 && useOptions.setState({ depth: (value - bounds.min[own]) / span })}
      />
      {([0, 1] as const).map((which) => (
        <NumberField
          key={which}
          label={`Tilt about ${'XYZ'[(own + 1 + which) % 3]}`}
          caption={`Tilt ${'XYZ'[(own + 1 + which) % 3]}`}
          value={tilt[which]}
          standard={0}
          range={{ min: -180, max: 180, typical: 90 }}
          unit="degrees"
          onChange={(degrees) => useOptions.setState({ tilt: which === 0 ? [degrees, tilt[1]] : [tilt[0], degrees] })}
        />
      ))}
      {shown.cutaway && (
        <Toggle
          label="Flip"
          hint="Take away the other side, and keep to it as the view turns."
          keys="Shift C"
          on={false}
          sets={flipPlane}
        />
      )}
      {shown.slice && (
        <>
          <ChoiceField
            label="Slice shows"
            choices={modes}
            value={shown.mode}
            labelOf={(mode) => MODE_LABELS[mode as SliceMode]}
            onChange={(mode) => useOptions.setState({ mode: mode as SliceMode })}
          />
          <Toggle
            label="Contours"
            hint="Lines of equal value."
            on={shown.contours}
            sets={{ contours: !shown.contours }}
          />
        </>
      )}
    </div>
  );
}

/** A knob on the plane's edge that drags it along its axis. */
export function PlaneHandle({ handle, depth }: { handle: NonNullable<Pose['handle']>; depth: number }): ReactElement {
  const drag = useRef<(event: PointerEvent) => void>(undefined);
  const faceOn = Math.hypot(handle.alongX, handle.alongY) < FACE_ON_PIXELS / 8;
  const [alongX, alongY] = faceOn ? [0, -FACE_ON_PIXELS] : [handle.alongX, handle.alongY];

  function begin({ clientX, clientY, currentTarget, pointerId }: PointerEvent): void {
    currentTarget.setPointerCapture(pointerId);
    drag.current = (event) =>
      movePlane(
        depth + ((event.clientX - clientX) * alongX + (event.clientY - clientY) * alongY) / (alongX ** 2 + alongY ** 2),
      );
  }

  return (
    <div
      className="viewport-handle"
      data-tip={'Plane\nDrag to move it.\n[ ]'}
      style={{ transform: `translate(${handle.x}px, ${handle.y}px) rotate(${Math.atan2(alongY, alongX)}rad)` }}
      onPointerDown={begin}
      onPointerMove={(event) => drag.current?.(event)}
      onLostPointerCapture={() => (drag.current = undefined)}
    >
      <svg viewBox="-12 -12 24 24" aria-hidden="true">
        <path d="M-3-4-8 0-3 4ZM3-4 8 0 3 4Z" />
      </svg>
    </div>
  );
}
