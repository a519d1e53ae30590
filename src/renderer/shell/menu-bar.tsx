import { useRef, type ReactNode } from 'react';
import type { MenuName } from '../commands/command.ts';
import { closePopup, showPopup, useOverlays } from '../state/overlays.ts';
import { Backdrop } from './floating.tsx';
import { CommandMenu } from './menu.tsx';

export function MenuBar({ label, menus }: { label: string; menus: readonly MenuName[] }): ReactNode {
  const bar = useRef<HTMLDivElement>(null);
  const open = useOverlays(({ popup }) => (popup?.type === 'menu' ? menus.indexOf(popup.menu) : -1));
  const show = (index: number): void => showPopup({ type: 'menu', menu: menus[(index + menus.length) % menus.length] });
  const anchor = bar.current?.children[open]?.getBoundingClientRect();
  return (
    <>
      <div ref={bar} className={`menu-bar ${open >= 0 ? 'open' : ''}`} role="menubar" aria-label={label}>
        {menus.map((menu, index) => (
          <button
            key={menu}
            role="menuitem"
            aria-haspopup="menu"
            aria-expanded={open === index}
            onClick={() => (open === index ? closePopup() : show(index))}
            onPointerEnter={() => open >= 0 && show(index)}
          >
            {menu}
          </button>
        ))}
      </div>
      {anchor && (
        <>
          <Backdrop onClose={closePopup} />
          <CommandMenu
            key={open}
            menu={menus[open]}
            at={{ x: anchor.left, y: anchor.bottom + 2 }}
            onClose={closePopup}
            onSideways={(direction) => show(open + direction)}
          />
        </>
      )}
    </>
  );
}
