// WAV files written and read by hand, so that the product's libraries are checked against something else.

/** A 16-bit WAV file of a steady tone. */
export function tone(seconds, { rate = 22_050, channels = 1, hertz = 440 } = {}) {
  const count = Math.round(seconds * rate) * channels;
  const wav = Buffer.alloc(44 + 2 * count);
  wav.write('RIFF....WAVEfmt ');
  wav.write('data', 36);
  const longs = { 4: wav.length - 8, 16: 16, 24: rate, 28: rate * channels * 2, 40: 2 * count };
  for (const [at, value] of Object.entries(longs)) wav.writeUInt32LE(value, Number(at));
  for (const [at, value] of Object.entries({ 20: 1, 22: channels, 32: channels * 2, 34: 16 }))
    wav.writeUInt16LE(value, Number(at));
  for (let index = 0; index < count; index++) {
    const time = Math.floor(index / channels) / rate;
    wav.writeInt16LE(Math.round(12_000 * Math.sin(2 * Math.PI * hertz * time)), 44 + 2 * index);
  }
  return wav;
}

/** The samples of a mono 16-bit WAV file, from -1 to 1. It throws when the header's lengths are wrong. */
export function readWav(wav) {
  const count = wav.readUInt32LE(40) / 2;
  if (wav.readUInt32LE(4) !== wav.length - 8 || count !== (wav.length - 44) / 2)
    throw new Error('The WAV header does not match the file.');
  const samples = Float32Array.from(
    { length: count },
    (_, index) => wav.readInt16LE(44 + 2 * index) / 32_768,
  );
  return { rate: wav.readUInt32LE(24), samples };
}

/** What each tenth of a second holds: `#` for sound, `.` for silence. */
export function shapeOf({ rate, samples }) {
  return Array.from({ length: Math.round((10 * samples.length) / rate) }, (_, tenth) => {
    const middle = samples.subarray(((tenth + 0.6) * rate) / 10, ((tenth + 0.9) * rate) / 10);
    return middle.some((sample) => Math.abs(sample) > 0.03) ? '#' : '.';
  }).join('');
}
