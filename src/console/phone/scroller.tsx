import type { ComponentProps, ReactNode } from 'react';

/** A part of the page that scrolls by itself. It takes focus, so that the keyboard can scroll it. */
export function Scroller({
  label,
  className = '',
  ...rest
}: ComponentProps<'section'> & { label: string }): ReactNode {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari gives a scrolling element no focus otherwise
  return <section tabIndex={0} aria-label={label} className={`scroller ${className}`} {...rest} />;
}
