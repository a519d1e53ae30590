export const ROW_HEIGHT = 20;
/** Browsers lay out nothing taller than about 17 million pixels, so a longer table scrolls faster instead. */
const MOST_HEIGHT = 8_000_000;
/** Rows that the page holds at a time. A table up to this long scrolls without asking the engine for more. */
export const HELD_ROWS = 2 ** 21;

export function scrollHeightOf(count: number): number {
  return Math.min(count * ROW_HEIGHT, MOST_HEIGHT);
}

/** The rows that show in a view of this height, and how many pixels of the first are above it. */
export function rowsInView(
  count: number,
  scrollTop: number,
  height: number,
): { first: number; end: number; hidden: number } {
  const travel = scrollHeightOf(count) - height;
  const top = travel > 0 ? Math.min(Math.max(scrollTop / travel, 0), 1) * (count * ROW_HEIGHT - height) : 0;
  const first = Math.floor(top / ROW_HEIGHT);
  return { first, end: Math.min(Math.ceil((top + height) / ROW_HEIGHT), count), hidden: top - first * ROW_HEIGHT };
}

/** The scroll position that puts a row at the top, as near as the end of the table allows. */
export function scrollTopOf(count: number, row: number, height: number): number {
  const travel = count * ROW_HEIGHT - height;
  if (travel <= 0) return 0;
  const speed = travel / (scrollHeightOf(count) - height);
  // Where one pixel of scrolling passes several rows, rounding up would pass this one.
  return (speed < ROW_HEIGHT ? Math.ceil : Math.floor)((row * ROW_HEIGHT) / speed);
}

/** The first row to hold, so that this one lies well within. It changes once in a million rows. */
export function firstHeld(row: number): number {
  return Math.max(Math.floor(row / (HELD_ROWS / 2) - 0.5), 0) * (HELD_ROWS / 2);
}
