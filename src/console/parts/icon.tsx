import type { ReactNode } from 'react';

const SPEAKER = 'M3 8v4h3l4 3.5V4.5L6 8z';

const PATHS = {
  phone: 'M4 3h3l1.5 4-2 1.5a10 10 0 0 0 5 5l1.5-2 4 1.5v3l-1 1A13 13 0 0 1 3 4z',
  microphone: 'M7.5 5a2.5 2.5 0 0 1 5 0v4.5a2.5 2.5 0 0 1-5 0zM4.5 9.5a5.5 5.5 0 0 0 11 0M10 15v2.5',
  send: 'M10 16V4M5 9l5-5 5 5',
  sound: `${SPEAKER}M13 7.5a3.5 3.5 0 0 1 0 5M15.2 5a7 7 0 0 1 0 10`,
  muted: `${SPEAKER}M13.5 8l4 4M17.5 8l-4 4`,
  download: 'M10 3v10M6 9l4 4 4-4M4 17h12',
} as const;

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg className="glyph" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
