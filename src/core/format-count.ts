/** With commas between thousands. `toLocaleString` takes some 15 ms to load its tables. */
export function formatCount(count: number): string {
  return String(count).replaceAll(/\B(?=(\d{3})+$)/g, ',');
}
