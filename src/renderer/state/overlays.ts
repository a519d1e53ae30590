import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import type { Link, SocketAddress } from '../../graph/document.ts';
import type { MenuName } from '../commands/command.ts';
import type { Side } from '../editing/catalog.ts';
import type { Point } from '../editing/nodes.ts';

/** The socket that a link was dragged out of. */
export interface LooseEnd extends SocketAddress {
  readonly side: Side;
}

/** `at` is in window coordinates. A node is added to the loose end `from`, or into `link`, where it fits. */
export type Popup =
  | { readonly type: 'add'; readonly at: Point; readonly from?: LooseEnd; readonly link?: Link }
  | { readonly type: 'context'; readonly at: Point }
  | { readonly type: 'menu'; readonly menu: MenuName }
  | { readonly type: 'search' | 'keys' };

export interface Question {
  readonly title: string;
  readonly message: string;
  /** Shown apart, to be read or copied exactly. */
  readonly detail?: string;
  /** Text to edit. The default answer then resolves with what was typed. */
  readonly input?: string;
  /** The last is the default. */
  readonly answers: readonly string[];
}

/** What a button beside a message does about it. */
export interface Action {
  readonly label: string;
  run(): unknown;
}

export interface Notice {
  readonly id: number;
  readonly tone: 'info' | 'warning' | 'error';
  readonly message: string;
  readonly actions: readonly Action[];
}

interface Overlays {
  readonly popup?: Popup;
  readonly questions: readonly (Question & { readonly answer: (choice: string | undefined) => void })[];
  readonly notices: readonly Notice[];
  /** What the mouse and keys do during a drag or a grab. */
  readonly hint?: string;
}

export const useOverlays = create<Overlays>(() => ({ questions: [], notices: [] }));

export function showPopup(popup: Popup | undefined): void {
  useOverlays.setState({ popup });
}

export function closePopup(): void {
  showPopup(undefined);
}

/** Resolves with the answer, or undefined if the dialog was dismissed. */
export function ask(question: Question): Promise<string | undefined> {
  return new Promise((resolve) => {
    const answer = (choice: string | undefined): void => {
      useOverlays.setState(({ questions }) => ({ questions: questions.filter((other) => other.answer !== answer) }));
      resolve(choice);
    };
    useOverlays.setState(({ questions }) => ({ questions: [...questions, { ...question, answer }] }));
  });
}

const NOTICE_MILLISECONDS = { info: 4000, warning: 8000, error: 20_000 };
let lastNotice = 0;

export function notify(tone: Notice['tone'], message: string, actions: readonly Action[] = []): void {
  const id = ++lastNotice;
  useOverlays.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.message !== message).slice(-2), { id, tone, message, actions }],
  }));
  setTimeout(() => dismiss(id), NOTICE_MILLISECONDS[actions.length > 0 ? 'error' : tone]);
}

export function dismiss(id: number): void {
  useOverlays.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** For when the user has moved on from what failed. */
export function dismissErrors(): void {
  useOverlays.setState(({ notices }) => ({ notices: notices.filter(({ tone }) => tone !== 'error') }));
}

/** Runs what the user asked for, and tells them if it fails. */
export function attempt(action: () => unknown): void {
  void (async () => action())().catch((error: unknown) => notify('error', messageOf(error)));
}
