import type { ReactNode } from 'react';
import { Icon } from '../shell/icon.tsx';

interface Props {
  readonly title: string;
  readonly className?: string;
  readonly children: ReactNode;
}

export function Panel({ title, className = '', children }: Props): ReactNode {
  return (
    <details open aria-label={title}>
      <summary>
        <Icon name="right" />
        {title}
      </summary>
      <div className={`panel-body ${className}`}>{children}</div>
    </details>
  );
}
