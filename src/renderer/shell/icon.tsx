import type { ReactNode } from 'react';

/** Strokes on a 16 × 16 grid. */
const STROKES = {
  down: 'M4.5 6.5 8 10l3.5-3.5',
  up: 'M4.5 9.5 8 6l3.5 3.5',
  right: 'M6.5 4.5 10 8l-3.5 3.5',
  left: 'M9.5 4.5 6 8l3.5 3.5',
  check: 'm3.5 8.5 3 3 6-7',
  close: 'm4.5 4.5 7 7m0-7-7 7',
  plus: 'M8 3.5v9M3.5 8h9',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0Zm-1.2 3.3 3.2 3.2',
  folder: 'M2 4.5a1 1 0 0 1 1-1h3l1.5 1.7H13a1 1 0 0 1 1 1v5.3a1 1 0 0 1-1 1H3a1 1 0 0 1-1-1Z',
  eye: 'M1.5 8S4 3.7 8 3.7 14.5 8 14.5 8 12 12.3 8 12.3 1.5 8 1.5 8Zm8.3 0a1.8 1.8 0 1 1-3.6 0 1.8 1.8 0 0 1 3.6 0Z',
  export: 'M8 10V2.5M5 5.3l3-3 3 3M3 9.5v3a1 1 0 0 0 1 1h8a1 1 0 0 0 1-1v-3',
  frame: 'M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10',
  reset: 'M3 3v3.2h3.2M3.3 6A5 5 0 1 1 3.3 10',
  nodes: 'M1.5 3h4.5v4H1.5Zm8.5 6h4.5v4H10ZM6 5c3 0 1 6 4 6',
  warning: 'M8 2.3 14.3 13H1.7ZM8 6.5v3m0 1.7v.1',
  error: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0ZM8 4.8v3.7m0 2.4v.1',
  info: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0ZM8 7.5v3.6m0-6v.1',
};

export function Icon({ name }: { name: keyof typeof STROKES }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={STROKES[name]} />
    </svg>
  );
}

export function Logo(): ReactNode {
  return (
    <svg className="logo" viewBox="0 0 16 16" aria-hidden>
      <path d="m8 1 6.2 3.5L8 8 1.8 4.5Z" fill="#9cc7ff" />
      <path d="M1.8 4.5 8 8v7l-6.2-3.5Z" fill="#4f8fe6" />
      <path d="M14.2 4.5 8 8v7l6.2-3.5Z" fill="#2b5ca6" />
    </svg>
  );
}
