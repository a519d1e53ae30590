import type { MessageBoxOptions } from 'electron';

export interface ClosingActions {
  /** Shows a message box, and gives the index of the button that was pressed. */
  ask(options: MessageBoxOptions): Promise<number>;
  /** Has the page save, which then calls `closeNow` unless the user backs out. */
  requestSave(): void;
  forgetAutosave(): void;
  close(): void;
}

const QUESTION: MessageBoxOptions = {
  type: 'warning',
  message: 'Save the changes before closing?',
  detail: 'They are lost if you do not save them.',
  buttons: ['Save', "Don't Save", 'Cancel'],
  defaultId: 0,
  cancelId: 2,
  noLink: true,
};

/** Keeps a window with unsaved work open until the user has decided. */
export class CloseGuard {
  unsaved = false;
  private readonly actions: ClosingActions;
  private asking = false;

  constructor(actions: ClosingActions) {
    this.actions = actions;
  }

  /** For the window's `close` event. */
  async onClose(event: { preventDefault(): void }): Promise<void> {
    if (!this.unsaved) return;
    event.preventDefault();
    if (this.asking) return;
    this.asking = true;
    const answer = await this.actions.ask(QUESTION).finally(() => (this.asking = false));
    if (answer === 0) this.actions.requestSave();
    if (answer === 1) this.closeNow();
  }

  closeNow(): void {
    this.unsaved = false;
    this.actions.forgetAutosave();
    this.actions.close();
  }
}
