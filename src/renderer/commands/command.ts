export const MENUS = ['File', 'Edit', 'View', 'Select', 'Add', 'Node', 'Help'] as const;

export type MenuName = (typeof MENUS)[number];

/** An area of the window that has keys of its own, which work while the pointer or the focus is in it. */
export type Scope = 'nodes' | 'viewport';

/** One row of the table that the menus, the keys, the command search and the help sheet are made from. */
export interface Command {
  readonly id: string;
  readonly label: string;
  readonly menu: MenuName;
  /** Such as `Shift+A`, `Home` or `Mod+Numpad1`. `Mod` is Ctrl, or Command on a Mac. Menus show the first. */
  readonly keys?: readonly string[];
  /** Without one, the keys work anywhere. */
  readonly scope?: Scope;
  /** A line is drawn above it. */
  readonly startsGroup?: boolean;
  /** It is listed in a submenu of this name. */
  readonly submenu?: string;
  run(): unknown;
  enabled?(): boolean;
  checked?(): boolean;
}

export function inMenu(menu: MenuName, commands: readonly Omit<Command, 'menu'>[], scope?: Scope): Command[] {
  return commands.map((command) => ({ menu, scope, ...command }));
}
