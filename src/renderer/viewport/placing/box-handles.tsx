import type { PointerEvent, ReactElement } from 'react';
import { Vector2, Vector3 } from 'three';
import type { Bounds, Vec3 } from '../../../core/vector.ts';
import { centreOf } from '../../../geometry/bounds.ts';
import { setValues } from '../../state/document.ts';
import { AXIS_COLOURS, formatValue } from '../colour-scale.ts';
import type { Lens } from '../lens.ts';
import { cornersOf } from '../outline.ts';
import { follow, useDrag } from './drag.ts';
import { pathOf } from './gizmo.tsx';
import { lengthsAlong } from './reckon.ts';

/** A box is never dragged thinner than this, so it cannot be reversed. */
const LEAST_PIXELS = 4;

/** The grid's box, with a knob on each face. Alt moves the whole box along that axis. */
export function BoxHandles({ node, box, lens }: { node: string; box: Bounds; lens: Lens }): ReactElement {
  const corners = cornersOf(box).map((corner) => new Vector3(...corner));
  const faces = [0, 1, 2].flatMap((axis) =>
    (['min', 'max'] as const).map((end) => {
      const point = new Vector3(...centreOf(box)).setComponent(axis, box[end][axis]);
      const outward = end === 'max' ? 1 : -1;
      const seen = outward * lens.ray(lens.project(point)).direction.getComponent(axis) < 0;
      return { axis, end, point, seen };
    }),
  );

  function press(event: PointerEvent, { axis, end, point }: (typeof faces)[number]): void {
    if (event.button !== 0) return;
    const gesture = {};
    const travel = new Vector2();
    const direction = new Vector3().setComponent(axis, 1);
    const room = Math.max(box.max[axis] - box.min[axis] - LEAST_PIXELS * lens.pixelAt(point), 0);
    follow(gesture, event.nativeEvent, {
      move(step, { altKey, ctrlKey, metaKey }) {
        const [wanted] = lengthsAlong(lens, point, [direction], travel.add(step), ctrlKey || metaKey);
        const limit = Number(room.toPrecision(3)) > room ? room : Number(room.toPrecision(3));
        const length = altKey ? wanted : end === 'min' ? Math.min(wanted, limit) : Math.max(wanted, -limit);
        const [boxMin, boxMax] = (['min', 'max'] as const).map((side): readonly number[] => {
          const corner: Vec3 = box[side];
          return altKey || side === end ? corner.with(axis, Number((corner[axis] + length).toPrecision(15))) : corner;
        });
        setValues('Change Grid Box', node, { boxMin, boxMax }, gesture);
        const sides = boxMax.map((high, each) => formatValue(high - boxMin[each], 4));
        const hint = 'Alt moves the whole box · Ctrl snaps · Shift is fine · Esc cancels';
        useDrag.setState({ drag: { text: `Box  ${sides.join(' × ')}`, hint } });
      },
    });
  }

  const edges = corners.flatMap((corner, index) =>
    [0, 1, 2].flatMap((axis) => {
      const other = corners[index | (1 << axis)];
      if (other === corner || !lens.sees(corner) || !lens.sees(other)) return [];
      const seen = faces.some(
        (face) => face.seen && face.axis !== axis && ((index >> face.axis) & 1) === Number(face.end === 'max'),
      );
      return (
        <path
          key={`${index} ${axis}`}
          className={seen ? 'edge' : 'edge far'}
          d={pathOf([lens.project(corner), lens.project(other)])}
        />
      );
    }),
  );

  return (
    <svg className="viewport-overlay" aria-hidden="true">
      {edges}
      {faces
        .filter(({ point }) => lens.sees(point))
        .toSorted((a, b) => Number(a.seen) - Number(b.seen))
        .map((face) => {
          const { x, y } = lens.project(face.point);
          const name = `Box ${face.end} ${'XYZ'[face.axis]}`;
          return (
            <g
              key={name}
              className="viewport-grab"
              data-handle={name}
              color={AXIS_COLOURS[face.axis]}
              opacity={face.seen ? 1 : 0.6}
              onPointerDown={(event) => press(event, face)}
            >
              <circle className="knob" cx={x} cy={y} r={face.seen ? 6 : 5} />
            </g>
          );
        })}
    </svg>
  );
}
