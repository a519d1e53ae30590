import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { useOverlays } from '../state/overlays.ts';

interface Props {
  readonly title: string;
  readonly className?: string;
  readonly onDismiss: () => void;
  readonly children: ReactNode;
}

export function Dialog({ title, className, onDismiss, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const { current } = dialog;
    current?.showModal();
    current?.querySelector<HTMLElement>('input, .primary')?.focus({ preventScroll: true });
    return () => current?.close();
  }, []);
  return (
    <dialog ref={dialog} className={className} aria-label={title} onCancel={onDismiss}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}

export function QuestionDialog(): ReactNode {
  const question = useOverlays(({ questions }) => questions.at(0));
  const field = useRef<HTMLInputElement>(null);
  if (!question) return undefined;
  const { title, message, detail, input, answers, answer } = question;
  return (
    <Dialog key={title + message} title={title} onDismiss={() => answer(undefined)}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          answer(field.current?.value ?? answers.at(-1));
        }}
      >
        <p>{message}</p>
        {detail && <pre>{detail}</pre>}
        {input !== undefined && (
          <input
            ref={field}
            className="control text"
            aria-label="File name"
            spellCheck={false}
            defaultValue={input}
            onFocus={({ target }) => target.setSelectionRange(0, input.indexOf('.'))}
          />
        )}
        <footer>
          {answers.slice(0, -1).map((choice) => (
            <button
              key={choice}
              type="button"
              className="button"
              onClick={() => answer(input === undefined ? choice : undefined)}
            >
              {choice}
            </button>
          ))}
          <button className="button primary">{answers.at(-1)}</button>
        </footer>
      </form>
    </Dialog>
  );
}
