const SOUNDS: readonly (readonly [RegExp, string])[] = [
  [/ph/g, 'f'],
  [/c(?=[eiy])/g, 's'],
  [/ck|c(?!h)/g, 'k'],
  [/z/g, 's'],
  [/e[ae]/g, 'I'],
  [/ai([^aeiou])$|a([^aeiou])e$/, 'A$1$2'],
  [/([^aeiou])\1/g, '$1'],
];

/** A spelling that words which sound alike share: `sail` and `sale`, `leek` and `leak`. */
export function soundOf(word: string): string {
  return SOUNDS.reduce((sound, [pattern, spelling]) => sound.replace(pattern, spelling), word);
}

const isVowel = (letter: string | undefined): boolean => letter !== undefined && 'aeiouy'.includes(letter);

/**
 * Whether `heard` is `meant` with one small slip. The slips that tend to make another real word are left out:
 * filling and billing, cancer and cancel, shopping and shipping, contact and contract.
 */
export function isSlipOf(heard: string, meant: string): boolean {
  if (meant.length < 6 || Math.abs(heard.length - meant.length) > 1 || /\d/.test(meant)) return false;
  let i = 0;
  while (i < meant.length && heard[i] === meant[i]) i++;
  if (i === 0) return false;
  const long = meant.length >= 9;
  const same = (fromHeard: number, fromMeant: number) => heard.slice(fromHeard) === meant.slice(fromMeant);
  if (heard.length < meant.length) {
    return same(i, i + 1) && (long || isVowel(meant[i]) || meant.slice(i - 2) === 'ing');
  }
  if (heard.length > meant.length) return long && i < meant.length && same(i + 1, i);
  if (heard[i] === meant[i + 1] && heard[i + 1] === meant[i]) return same(i + 2, i + 2);
  return (long || i >= 4) && isVowel(heard[i]) && isVowel(meant[i]) && same(i + 1, i + 1);
}
