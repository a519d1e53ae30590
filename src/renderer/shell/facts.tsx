import type { ReactNode } from 'react';

export interface Fact {
  readonly label: string;
  readonly value: ReactNode;
  readonly alarming?: boolean;
}

export function Facts({ rows, stale }: { rows: readonly Fact[]; stale?: boolean }): ReactNode {
  return (
    <dl className={`facts ${stale ? 'stale' : ''}`}>
      {rows.map(({ label, value, alarming }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={alarming ? 'alarming' : undefined}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
