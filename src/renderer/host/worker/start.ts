/** The first and only message on the engine worker's own channel. */
export interface WorkerStart {
  /** The page's address. */
  readonly base: string;
  /** Where the engine is exposed. */
  readonly calls: MessagePort;
  /** Leads to the page's `PageFiles`, in a browser. */
  readonly pageFiles?: MessagePort;
}
