/** What Import takes for a table. Their values are `TableOptions`. */
export const tableParameters = {};
