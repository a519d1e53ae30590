/** How a table's columns are read. */
export interface TableOptions {
  /** What the columns hold, where the file does not make that clear: see `assignmentAsked`. Empty leaves it to the file. */
  readonly columns?: string;
}
