import type { ReactNode } from 'react';

/** Stands where there is nothing to show yet, and says what would fill the place. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}
