// Figures and times, as the operator's browser writes them.

export const figure = (count: number): string => count.toLocaleString();

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;

/** Only none is 0%, and only all is 100%. */
export function share(part: number, whole: number): string {
  if (!part || !whole) return '0%';
  const percent = (100 * part) / whole;
  if (percent < 1) return '<1%';
  return percent > 99 && part < whole ? '>99%' : `${Math.round(percent)}%`;
}

/** Like 0:07, 12:30 or 1:02:00. */
export function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (count: number): string => String(count % 60).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes)}`}:${two(whole)}`;
}

/** Like 90 seconds or 2 hours: in the largest unit that divides it. */
export function lapse(seconds: number): string {
  const units = Object.entries({ day: 86_400, hour: 3600, minute: 60 });
  const [unit, size] = units.find(([, each]) => seconds > 0 && seconds % each === 0) ?? ['second', 1];
  return counted(seconds / size, unit);
}

export function moment(time: string, { seconds = true } = {}): string {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  const day = { year, month: 'short', day: 'numeric' } as const;
  return date.toLocaleString(undefined, {
    ...day,
    hour: 'numeric',
    minute: '2-digit',
    second: seconds ? '2-digit' : undefined,
  });
}
