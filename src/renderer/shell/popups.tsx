import type { ReactNode } from 'react';
import { describeKeys } from '../commands/keys.ts';
import { allCommands } from '../commands/table.ts';
import { AddMenu } from '../nodes/add-menu.tsx';
import { ActionButton } from '../nodes/remarks.tsx';
import { closePopup, dismiss, useOverlays } from '../state/overlays.ts';
import { Backdrop } from './floating.tsx';
import { Icon } from './icon.tsx';
import { KeySheet } from './key-sheet.tsx';
import { CommandMenu } from './menu.tsx';
import { SearchMenu, type Finding } from './search-menu.tsx';

function findCommands(query: string): Finding[] {
  const words = query.toLowerCase().split(/\s+/);
  return allCommands()
    .filter((command) => command.enabled?.() !== false)
    .map((command) => ({
      id: command.id,
      label: [command.menu, command.submenu, command.label].filter(Boolean).join(' › '),
      aside: describeKeys(command.keys?.[0] ?? ''),
      choose: () => command.run(),
    }))
    .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
}

export function Popups(): ReactNode {
  const popup = useOverlays((state) => state.popup);
  switch (popup?.type) {
    case 'add':
      return <AddMenu {...popup} />;
    case 'context':
      return (
        <>
          <Backdrop onClose={closePopup} />
          <CommandMenu menu="Node" at={popup.at} onClose={closePopup} />
        </>
      );
    case 'search':
      return (
        <SearchMenu
          wide
          label="Commands"
          placeholder="Search commands"
          at={{ x: innerWidth / 2 - 220, y: 80 }}
          find={findCommands}
        />
      );
    case 'keys':
      return <KeySheet />;
    default:
      return undefined;
  }
}

export function Notices(): ReactNode {
  const notices = useOverlays((state) => state.notices);
  return (
    <div className="notices" aria-live="polite">
      {notices.map(({ id, tone, message, actions }) => (
        <div key={id} className={`notice ${tone}`} role={tone === 'info' ? undefined : 'alert'}>
          <Icon name={tone} />
          <div>
            <span>{message}</span>
            {actions.length > 0 && (
              <div className="notice-actions" onClick={() => dismiss(id)}>
                {actions.map((action) => (
                  <ActionButton key={action.label} action={action} />
                ))}
              </div>
            )}
          </div>
          <button aria-label="Dismiss" onClick={() => dismiss(id)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
