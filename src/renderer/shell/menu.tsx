import { Fragment, useEffect, useRef, useState, useSyncExternalStore, type KeyboardEvent, type ReactNode } from 'react';
import type { MenuName } from '../commands/command.ts';
import { describeKeys } from '../commands/keys.ts';
import { followCommands, menuEntries, runCommand } from '../commands/table.ts';
import type { Point } from '../editing/nodes.ts';
import type { MenuEntry } from '../host/index.ts';
import { Floating } from './floating.tsx';
import { Icon } from './icon.tsx';

interface Props {
  readonly label: string;
  readonly entries: readonly MenuEntry[];
  readonly at: Point;
  readonly onClose: () => void;
  /** Left or right was pressed where it opens and closes no submenu. */
  readonly onSideways?: (direction: 1 | -1) => void;
}

/** A menu of commands. It follows them while it is open: the recent files, for one, may be listed late. */
export function CommandMenu({ menu, ...props }: { menu: MenuName } & Omit<Props, 'label' | 'entries'>): ReactNode {
  useSyncExternalStore(followCommands, () => JSON.stringify(menuEntries(menu)));
  return <Menu label={menu} entries={menuEntries(menu)} {...props} />;
}

function Menu({ label, entries, at, onClose, onSideways }: Props): ReactNode {
  const [index, setIndex] = useState(-1);
  const [submenuAt, setSubmenuAt] = useState<Point>();
  const list = useRef<HTMLDivElement>(null);
  const active: MenuEntry | undefined = entries[index];
  useEffect(() => {
    if (!submenuAt) list.current?.focus();
  }, [submenuAt]);

  function enter(row: number): void {
    const { right, top } = list.current?.querySelectorAll('.menu-item')[row]?.getBoundingClientRect() ?? new DOMRect();
    setIndex(row);
    setSubmenuAt(entries[row].entries && entries[row].enabled !== false ? { x: right + 4, y: top - 5 } : undefined);
  }

  function choose(row: number): void {
    const { id, enabled } = entries[row];
    if (id === undefined) return enter(row);
    if (enabled === false) return;
    onClose();
    runCommand(id);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const order = entries.map((_, offset) => (index + 1 + offset) % entries.length);
    const usable = order.filter((row) => entries[row].enabled !== false);
    if (key === 'ArrowDown') setIndex(usable[0] ?? -1);
    else if (key === 'ArrowUp') setIndex(usable.findLast((row) => row !== index) ?? index);
    else if (key === 'ArrowRight' && active?.entries) enter(index);
    else if (key === 'ArrowRight' || key === 'ArrowLeft') onSideways?.(key === 'ArrowRight' ? 1 : -1);
    else if ((key === 'Enter' || key === ' ') && active) choose(index);
    else if (key === 'Escape' || key === 'Tab') onClose();
    else setIndex(usable.find((row) => entries[row].label[0].toLowerCase() === key) ?? index);
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <>
      <Floating at={at} className="menu" onContextMenu={(event) => event.preventDefault()}>
        <div
          ref={list}
          role="menu"
          aria-label={label}
          aria-activedescendant={active && `${label}-${index}`}
          tabIndex={-1}
          onKeyDown={onKeyDown}
        >
          {entries.map((entry, row) => (
            <Fragment key={entry.id ?? entry.label}>
              {entry.startsGroup && row > 0 && <hr />}
              <div
                id={`${label}-${row}`}
                role={entry.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                aria-checked={entry.checked}
                aria-disabled={entry.enabled === false}
                aria-haspopup={entry.entries && 'menu'}
                className={`menu-item ${row === index ? 'active' : ''}`}
                onPointerEnter={() => enter(row)}
                onClick={() => choose(row)}
              >
                <span className="menu-check">{entry.checked && <Icon name="check" />}</span>
                <span className="menu-label">{entry.label}</span>
                <span className="menu-keys" aria-hidden>
                  {entry.entries ? <Icon name="right" /> : describeKeys(entry.keys ?? '')}
                </span>
              </div>
            </Fragment>
          ))}
        </div>
      </Floating>
      {submenuAt && active?.entries && (
        <Menu
          key={index}
          label={active.label}
          entries={active.entries}
          at={submenuAt}
          onClose={onClose}
          onSideways={(direction) => (direction < 0 ? setSubmenuAt(undefined) : onSideways?.(direction))}
        />
      )}
    </>
  );
}
