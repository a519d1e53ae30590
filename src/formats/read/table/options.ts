/** How a table's columns are read. */
export interface TableOptions {}
