import { useLayoutEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import type { Point } from '../editing/nodes.ts';

const MARGIN = 6;

/** A box at a point of the window, moved as far as it must be to stay in view. */
export function Floating({
  at,
  above,
  className,
  ...props
}: { at: Point; above?: boolean } & ComponentProps<'div'>): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!box.current) return;
    const { offsetWidth, offsetHeight, style } = box.current;
    style.left = `${Math.max(MARGIN, Math.min(at.x, innerWidth - offsetWidth - MARGIN))}px`;
    style.top = `${Math.max(MARGIN, Math.min(above ? at.y - offsetHeight : at.y, innerHeight - offsetHeight - MARGIN))}px`;
  }, [at.x, at.y, above]);
  return <div ref={box} className={`floating ${className}`} {...props} />;
}

/** Lies under a popup, and closes it when it is clicked. */
export function Backdrop({ onClose }: { onClose: () => void }): ReactNode {
  return <div className="backdrop" onPointerDown={onClose} onContextMenu={(event) => event.preventDefault()} />;
}
