import type { ReactElement } from 'react';
import type { Vec3 } from '../../core/vector.ts';
import { AXIS_COLOURS } from './colour-scale.ts';
import { lookAlong } from './commands.ts';

const ARM = 27;

/** The data's axes as the camera sees them. A click looks along one, and a second click from its other end. */
export function AxesGizmo({ axes }: { axes: readonly Vec3[] }): ReactElement {
  const ends = axes
    .flatMap(([x, y, z], axis) =>
      [1, -1].map((sign) => ({ axis, sign, x: sign * x * ARM, y: -sign * y * ARM, z: sign * z })),
    )
    .toSorted((a, b) => a.z - b.z);
  return (
    <svg className="viewport-gizmo" viewBox="-40 -40 80 80" aria-hidden="true">
      {ends.map(({ axis, sign, x, y, z }) => (
        <g
          key={`${axis} ${sign}`}
          color={AXIS_COLOURS[axis]}
          opacity={0.8 + 0.2 * z}
          onClick={() => lookAlong(axis, z > 0.999 ? -sign : sign)}
        >
          {sign > 0 && <line x2={x} y2={y} stroke="currentColor" strokeWidth={2} />}
          <circle
            cx={x}
            cy={y}
            r={sign > 0 ? 8 : 6}
            fill="currentColor"
            fillOpacity={sign > 0 ? 1 : 0.2}
            stroke="currentColor"
          />
          {sign > 0 && (
            <text x={x} y={y + 3.5}>
              {'XYZ'[axis]}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}
