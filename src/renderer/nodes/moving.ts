import { create } from 'zustand';
import type { Link } from '../../graph/document.ts';
import { makeRoom } from '../editing/arrange.ts';
import { framesOf, setFrame } from '../editing/frames.ts';
import { abandon } from '../editing/history.ts';
import { connect, linkId, splice } from '../editing/links.ts';
import { layoutOf, moveNodes, type Point } from '../editing/nodes.ts';
import { changeHistory, edit, graphOf, useDocument } from '../state/document.ts';
import { useOverlays } from '../state/overlays.ts';
import { canvas, linksBehind, toFlowId, toGraphPoint } from './canvas.ts';

/** The link that the moving node would be inserted in, and the link that was picked up by its end. */
export const useLinkGesture = create<{ readonly target?: string; readonly lifted?: string }>(() => ({}));

function insertion(ids: readonly string[]): [Link, Link] | undefined {
  const document = graphOf();
  if (ids.length !== 1) return undefined;
  const fitting = document.links.flatMap((link) => {
    const links = splice(document, ids[0], link);
    return links ? [links] : [];
  });
  const behind = fitting.length > 0 ? linksBehind(ids[0]) : [];
  return behind.flatMap((id) => fitting.filter(([, onward]) => linkId(onward) === id))[0];
}

export function moveTo(places: Readonly<Record<string, Point>>, gesture: object): void {
  edit('Move', (document) => moveNodes(document, places), gesture);
  const links = insertion(Object.keys(places));
  useLinkGesture.setState({ target: links && linkId(links[1]) });
}

/** Ends a move. A lone node that lies on a link it fits is inserted there. */
export function putDown(ids: readonly string[], gesture: object): void {
  const links = insertion(ids);
  if (links) edit('Insert', (document) => makeRoom(links.reduce(connect, document), links), gesture);
  for (const id of ids) {
    const title = layoutOf(graphOf(), id).frame === undefined ? frameAround(id) : undefined;
    if (title !== undefined) edit('Move', (document) => setFrame(document, [id], title), gesture);
  }
  useLinkGesture.setState({ target: undefined });
}

/** The title of the frame that the middle of a node lies in. */
function frameAround(id: string): string | undefined {
  const node = canvas.flow?.getNodesBounds([toFlowId(id)]);
  if (!node) return undefined;
  const [x, y] = [node.x + node.width / 2, node.y + node.height / 2];
  return [...framesOf(graphOf())].find(([, members]) => {
    const box = canvas.flow?.getNodesBounds(members.map(toFlowId));
    return box && x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
  })?.[0];
}

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -20, y: 0 },
  ArrowRight: { x: 20, y: 0 },
  ArrowUp: { x: 0, y: -20 },
  ArrowDown: { x: 0, y: 20 },
};

/** The selection follows the pointer and the arrow keys until a click or a key. Escape takes the gesture back. */
export function grab(gesture: object = {}): void {
  const ids = useDocument.getState().selected;
  const starts = ids.map((id) => layoutOf(graphOf(), id));
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  let last = canvas.pointer;
  let offset = { x: 0, y: 0 };

  function shift({ x, y }: Point): void {
    offset = { x: offset.x + x, y: offset.y + y };
    const places = ids.map((id, index) => [id, { x: starts[index].x + offset.x, y: starts[index].y + offset.y }]);
    moveTo(Object.fromEntries(places), gesture);
  }

  function end(confirmed: boolean): void {
    listening.abort();
    useOverlays.setState({ hint: undefined });
    if (confirmed) return putDown(ids, gesture);
    useLinkGesture.setState({ target: undefined });
    changeHistory((history) => abandon(history, gesture));
  }

  function follow({ clientX: x, clientY: y }: PointerEvent): void {
    const [from, to] = [toGraphPoint(last ?? { x, y }), toGraphPoint({ x, y })];
    last = { x, y };
    shift({ x: to.x - from.x, y: to.y - from.y });
  }

  // The click that ends a grab must do nothing else.
  function swallow(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }

  function click(event: PointerEvent): void {
    swallow(event);
    const swallowing = new AbortController();
    for (const type of ['click', 'contextmenu'])
      addEventListener(type, swallow, { capture: true, signal: swallowing.signal });
    addEventListener('pointerup', () => setTimeout(() => swallowing.abort()), { capture: true, once: true });
    end(event.button === 0);
  }

  function press(event: KeyboardEvent): void {
    if (['Shift', 'Control', 'Alt', 'Meta'].includes(event.key)) return;
    if (/^(Arrow|Enter|Escape)/.test(event.key)) swallow(event);
    if (event.key.startsWith('Arrow')) shift(ARROWS[event.key]);
    else end(event.key !== 'Escape');
  }

  useOverlays.setState({ hint: 'Click or Enter to place · Esc to cancel · Place it on a link to insert it' });
  addEventListener('pointermove', follow, options);
  addEventListener('pointerdown', click, options);
  addEventListener('keydown', press, options);
  addEventListener('blur', () => end(true), { signal: listening.signal });
}
