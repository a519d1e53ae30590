/** How tables are read, and clouds cleaned. */
export interface ScanOptions {}
