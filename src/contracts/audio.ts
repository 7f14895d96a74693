/** The audio that a carrier plays, by extension. */
export const AUDIO_TYPES: ReadonlyMap<string, string> = new Map([
  ['mp3', 'audio/mpeg'],
  ['wav', 'audio/wav'],
  ['aif', 'audio/aiff'],
  ['aiff', 'audio/aiff'],
  ['gsm', 'audio/gsm'],
  ['ulaw', 'audio/ulaw'],
]);

/** What bytes are by their start, of the two formats that can be decoded here. */
export function formatOf(bytes: Uint8Array): 'wav' | 'mp3' | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  if (/^RIF[FX].{4}WAVE/s.test(start)) return 'wav';
  return /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/.test(start) ? 'mp3' : undefined;
}
