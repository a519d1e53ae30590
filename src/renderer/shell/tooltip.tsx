import { useEffect, useState, type ReactNode } from 'react';
import type { Point } from '../editing/nodes.ts';
import { Floating } from './floating.tsx';

const DELAY_MILLISECONDS = 600;

/** Shows the `data-tip` of what the pointer or the keyboard's focus rests on: lines of title, description and facts. */
export function Tooltip(): ReactNode {
  const [tip, setTip] = useState<{ text: string; at: Point; above: boolean }>();
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    let timer: ReturnType<typeof setTimeout> | undefined;
    let owner: HTMLElement | null = null;

    function hide(): void {
      clearTimeout(timer);
      setTip(undefined);
    }

    function restOn(target: EventTarget | null): void {
      const next = target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null;
      if (next === owner) return;
      owner = next;
      hide();
      timer = setTimeout(() => {
        if (!next?.isConnected) return;
        const { left, top, bottom } = next.getBoundingClientRect();
        const above = bottom + 140 > innerHeight;
        setTip({ text: next.dataset.tip ?? '', at: { x: left, y: above ? top - 6 : bottom + 6 }, above });
      }, DELAY_MILLISECONDS);
    }

    addEventListener('pointerover', (event) => restOn(event.buttons === 0 ? event.target : null), options);
    addEventListener('keyup', (event) => event.key === 'Tab' && restOn(event.target), options);
    for (const type of ['pointerdown', 'keydown', 'wheel']) addEventListener(type, hide, options);
    return () => listening.abort();
  }, []);
  if (!tip) return undefined;
  const [title, description, ...facts] = tip.text.split('\n');
  return (
    <Floating at={tip.at} above={tip.above} className="tooltip" role="tooltip">
      <strong>{title}</strong>
      {description && <p>{description}</p>}
      {facts.length > 0 && <small>{facts.join(' ')}</small>}
    </Floating>
  );
}
