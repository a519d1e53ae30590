// Log-log line plots as SVG.
import { superscript } from './report.ts';

export interface Curve {
  readonly name: string;
  readonly colour: string;
  readonly dashed?: boolean;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Panel {
  readonly title: string;
  readonly x: string;
  readonly y: string;
  readonly curves: readonly Curve[];
  /** Points to draw a ring around. */
  readonly rings?: Curve['points'];
}

const WIDTH = 290;
const HEIGHT = 260;
const MARGIN = { left: 58, right: 14, top: 30, bottom: 44 };
const LEGEND = 30;

/** Panels in rows of `columns`, under the legend of the first. */
export function plot(panels: readonly Panel[], columns: number): string {
  const width = columns * WIDTH;
  const height = LEGEND + Math.ceil(panels.length / columns) * HEIGHT;
  const { curves } = panels[0];
  const legend = curves.map((curve, index) => {
    const left = 16 + (index * (width - 16)) / curves.length;
    return (
      line(curve, [
        [left, 16],
        [left + 26, 16],
      ]) + label(left + 32, 20, curve.name, 'text-anchor="start"')
    );
  });
  const drawn = panels.map((panel, index) => {
    const place = `${(index % columns) * WIDTH} ${LEGEND + Math.floor(index / columns) * HEIGHT}`;
    return `<g transform="translate(${place})">\n${drawPanel(panel)}\n</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" text-anchor="middle" fill="#222">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...legend,
    ...drawn,
    '</svg>\n',
  ].join('\n');
}

function drawPanel({ title, x, y, curves, rings = [] }: Panel): string {
  const [left, right, top, bottom] = [MARGIN.left, WIDTH - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const drawable = (points: Curve['points']): Curve['points'] =>
    points.filter((point) => point.every((value) => value > 0));
  const all = curves.flatMap(({ points }) => drawable(points));
  const across = axis(
    all.map((point) => point[0]),
    left,
    right,
  );
  const up = axis(
    all.map((point) => point[1]),
    bottom,
    top,
  );
  const placed = (points: Curve['points']): Curve['points'] =>
    drawable(points).map((point) => [across.place(point[0]), up.place(point[1])]);
  return [
    label((left + right) / 2, top - 10, title, 'font-weight="bold"'),
    label((left + right) / 2, bottom + 34, x),
    label(-(top + bottom) / 2, 15, y, 'transform="rotate(-90)"'),
    ...across.ticks.map(
      ({ at, text }) => `<path d="M${at} ${top}V${bottom}" stroke="#e3e3e3"/>${label(at, bottom + 16, text)}`,
    ),
    ...up.ticks.map(
      ({ at, text }) =>
        `<path d="M${left} ${at}H${right}" stroke="#e3e3e3"/>${label(left - 5, at + 4, text, 'text-anchor="end"')}`,
    ),
    `<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#555"/>`,
    ...curves.map(
      (curve) => line(curve, placed(curve.points)) + dots(placed(curve.points), `r="2.5" fill="${curve.colour}"`),
    ),
    dots(placed(rings), 'r="5" fill="none" stroke="black" stroke-width="1.3"'),
  ].join('\n');
}

function axis(
  values: number[],
  from: number,
  to: number,
): { place: (value: number) => number; ticks: { at: number; text: string }[] } {
  const low = Math.log10(Math.min(...values)) - 0.12;
  const high = Math.log10(Math.max(...values)) + 0.12;
  const place = (value: number): number =>
    Number((from + ((to - from) * (Math.log10(value) - low)) / (high - low)).toFixed(1));
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power++) {
    for (const digit of high - low < 2 ? [1, 2, 5] : [1]) {
      const value = Number(`${digit}e${power}`);
      if (Math.log10(value) < low || Math.log10(value) > high) continue;
      const text = power >= -1 && power < 4 ? String(value) : `${digit > 1 ? `${digit}·` : ''}10${superscript(power)}`;
      ticks.push({ at: place(value), text });
    }
  }
  return { place, ticks };
}

function line({ colour, dashed }: Curve, points: Curve['points']): string {
  return `<polyline points="${points.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"${dashed ? ' stroke-dasharray="5 3"' : ''}/>`;
}

function dots(points: Curve['points'], style: string): string {
  return points.map(([x, y]) => `<circle cx="${x}" cy="${y}" ${style}/>`).join('');
}

function label(x: number, y: number, text: string, style = ''): string {
  return `<text x="${x}" y="${y}" ${style}>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;
}
