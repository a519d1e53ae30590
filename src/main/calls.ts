import * as z from 'zod/mini';
import type { DesktopCalls, MenuEntry } from '../shell/bridge.ts';

const text = z.string().check(z.maxLength(32_768));
const flag = z.optional(z.boolean());
const picker = z.object({
  title: text,
  extensions: z.array(z.string().check(z.regex(/^[\w.]+$/))),
  suggested: z.optional(text),
});
const menuEntries: z.ZodMiniType<MenuEntry[]> = z
  .array(
    z.object({
      label: text,
      id: z.optional(text),
      entries: z.optional(z.lazy(() => menuEntries)),
      keys: z.optional(text),
      enabled: flag,
      checked: flag,
      startsGroup: flag,
    }),
  )
  .check(z.maxLength(500));

/** What each call takes. Fields that are not named here are dropped, so a page cannot give a menu item a role. */
const argumentOf = {
  chooseToOpen: picker,
  chooseToSave: picker,
  recent: z.undefined(),
  addRecent: text,
  autosave: z.optional(z.string().check(z.maxLength(2 ** 25))),
  recover: z.undefined(),
  setMenus: menuEntries,
  setDocumentState: z.object({ title: text, unsaved: z.boolean() }),
  close: z.undefined(),
} satisfies { [Name in keyof DesktopCalls]: z.ZodMiniType<Parameters<DesktopCalls[Name]>[0]> };

/** Makes the call that a message from the page names, once its argument is checked. */
export async function dispatch(calls: DesktopCalls, name: unknown, argument: unknown): Promise<unknown> {
  if (typeof name !== 'string' || !Object.hasOwn(argumentOf, name)) throw new Error('The app has no such call');
  const checked = z.safeParse(argumentOf[name as keyof DesktopCalls], argument);
  if (!checked.success) throw new Error(`The call ${name} was given a wrong argument`);
  return calls[name as keyof DesktopCalls](checked.data as never);
}
