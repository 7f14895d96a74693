/** G.711 stores a sample inverted, as a sign, a 3-bit exponent and a 4-bit mantissa, on a curve that starts at 132. */
const LINEAR = Int16Array.from({ length: 256 }, (_, code) => {
  const bits = ~code & 0xff;
  const magnitude = ((((bits & 0x0f) << 3) + 132) << ((bits >> 4) & 7)) - 132;
  return bits & 0x80 ? -magnitude : magnitude;
});

/** µ-law bytes as 16-bit PCM. */
export function decodeMulaw(bytes: Uint8Array): Int16Array {
  const samples = new Int16Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) samples[index] = LINEAR[bytes[index] ?? 0] ?? 0;
  return samples;
}
