interface Step<State> {
  readonly label: string;
  readonly state: State;
}

/** Immutable snapshots before and after the present one. */
export interface History<State> {
  readonly past: readonly Step<State>[];
  readonly present: State;
  readonly future: readonly Step<State>[];
  /** What made the last step, while more of it may follow. */
  readonly gesture?: object;
}

const DEPTH = 256;

export function startHistory<State>(present: State): History<State> {
  return { past: [], present, future: [] };
}

/** Changes that follow each other with the same `gesture` are one step, as those of a drag are. */
export function record<State>(
  history: History<State>,
  label: string,
  present: State,
  gesture?: object,
): History<State> {
  if (present === history.present) return history;
  if (gesture && gesture === history.gesture) return { ...history, present };
  return { past: [...history.past, { label, state: history.present }].slice(-DEPTH), present, future: [], gesture };
}

export function undo<State>(history: History<State>): History<State> {
  const step = history.past.at(-1);
  if (!step) return history;
  return {
    past: history.past.slice(0, -1),
    present: step.state,
    future: [...history.future, { label: step.label, state: history.present }],
  };
}

export function redo<State>(history: History<State>): History<State> {
  const { past, present, future } = undo({ past: history.future, present: history.present, future: history.past });
  return { past: future, present, future: past };
}

/** Takes back a gesture that was cancelled, leaving nothing to redo. */
export function abandon<State>(history: History<State>, gesture: object): History<State> {
  return history.gesture === gesture ? { ...undo(history), future: [] } : history;
}

export function mapHistory<State>(history: History<State>, map: (state: State) => State): History<State> {
  const mapStep = ({ label, state }: Step<State>): Step<State> => ({ label, state: map(state) });
  return { past: history.past.map(mapStep), present: map(history.present), future: history.future.map(mapStep) };
}
