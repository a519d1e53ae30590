import type { PointerEvent, ReactElement } from 'react';
import { Vector3, type Vector2 } from 'three';
import { AXIS_COLOURS } from '../colour-scale.ts';
import type { Lens } from '../lens.ts';
import type { Drag } from './drag.ts';
import { beginPlacing, MODE_LABELS, type Hold } from './gesture.ts';
import { ownAxis } from './placement.ts';
import type { Constraint, Mode } from './reckon.ts';

/** Distances from the pivot, in pixels. */
const ARROW = 84;
const RING = 58;
const KNOB = 38;
const RING_STEPS = 48;
/** A handle that shows less of its length than this points at the eye, and cannot be dragged well. */
const LEAST_SHOWN = 0.25;

export const pathOf = (points: readonly Vector2[]): string =>
  `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

/** Arrows move, arcs turn and squares scale, all in one, as Blender's Transform tool has them. */
export function Gizmo({ hold }: { hold: Hold }): ReactElement | undefined {
  const { lens, pivot, grip } = hold;
  if (!lens.sees(pivot)) return undefined;
  const pixel = lens.pixelAt(pivot);
  const centre = lens.project(pivot);
  const at = (direction: Vector3, pixels: number): Vector2 =>
    lens.project(pivot.clone().addScaledVector(direction, pixels * pixel));
  const world = [0, 1, 2].map((axis) => new Vector3().setComponent(axis, 1));
  const eye = lens.ray(centre).direction.negate();
  const isAcross = (direction: Vector3): boolean => direction.clone().cross(eye).length() > LEAST_SHOWN;

  function handle(mode: Mode, constraint: Constraint | undefined, shape: ReactElement): ReactElement {
    const name = `${MODE_LABELS[mode]}${constraint ? ` ${'XYZ'[constraint.axis]}` : ''}`;
    const press = (event: PointerEvent): void => {
      if (event.button === 0) beginPlacing(hold, mode, constraint, event.nativeEvent);
    };
    return (
      <g
        key={name}
        className="viewport-grab"
        data-handle={name}
        color={constraint ? AXIS_COLOURS[constraint.axis] : '#eef1f6'}
        onPointerDown={press}
      >
        {shape}
      </g>
    );
  }

  function arc(axis: number): ReactElement {
    const [u, v] = [world[(axis + 1) % 3], world[(axis + 2) % 3]];
    // The half that is nearer the eye, or all of it when it is seen face on.
    const span = isAcross(world[axis]) ? Math.PI : 2 * Math.PI;
    const first = Math.atan2(v.dot(eye), u.dot(eye)) - span / 2;
    const d = pathOf(
      Array.from({ length: RING_STEPS + 1 }, (_, step) => {
        const angle = first + (span * step) / RING_STEPS;
        return at(u.clone().multiplyScalar(Math.cos(angle)).addScaledVector(v, Math.sin(angle)), RING);
      }),
    );
    return handle(
      'turn',
      { axis },
      <>
        <path className="reach" d={d} />
        <path className="line" d={d} />
      </>,
    );
  }

  function arrow(axis: number): ReactElement | undefined {
    if (!isAcross(world[axis])) return undefined;
    const tip = at(world[axis], ARROW);
    const d = pathOf([at(world[axis], KNOB + 10), tip]);
    const degrees = (tip.clone().sub(centre).angle() * 180) / Math.PI;
    return handle(
      'move',
      { axis },
      <>
        <path className="stem" d={pathOf([centre, tip])} />
        <path className="reach" d={d} />
        <path className="line" d={d} />
        <path className="knob" d="M-3-6 13 0-3 6Z" transform={`translate(${tip.x} ${tip.y}) rotate(${degrees})`} />
      </>,
    );
  }

  function square(axis: number): ReactElement | undefined {
    const direction = ownAxis(grip.placement, grip.outer, axis);
    if (!isAcross(direction)) return undefined;
    const { x, y } = at(direction, KNOB);
    return handle(
      'scale',
      { axis, own: true },
      <rect className="knob" x={x - 4.5} y={y - 4.5} width={9} height={9} rx={1.5} />,
    );
  }

  return (
    <svg className="viewport-overlay" aria-hidden="true">
      {[0, 1, 2].map(arc)}
      {[0, 1, 2].map(arrow)}
      {[0, 1, 2].map(square)}
      {handle('move', undefined, <circle className="hub" cx={centre.x} cy={centre.y} r={9} />)}
    </svg>
  );
}

/** The axes that a gesture is held to, across the whole view, and what it has done so far. */
export function DragGuides({ drag: { guides = [], text, hint }, lens }: { drag: Drag; lens: Lens }): ReactElement {
  return (
    <>
      <svg className="viewport-overlay" aria-hidden="true">
        {guides.map(({ axis, point, direction }) => {
          const reach = lens.speedAt(point, direction).setLength(2 * lens.size.length());
          const centre = lens.project(point);
          return (
            <path key={axis} d={pathOf([centre.clone().sub(reach), centre.add(reach)])} stroke={AXIS_COLOURS[axis]} />
          );
        })}
      </svg>
      <p className="viewport-card viewport-drag">
        <strong>{text}</strong>
        <span>{hint}</span>
      </p>
    </>
  );
}
