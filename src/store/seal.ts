import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

/** How a stored text begins when it is encrypted. The digit is the version of the format. */
export const SEALED = 'sealed1:';

/** Turns values into the text that is stored, encrypting those that hold a secret answer. */
export class Seal {
  private readonly key: Buffer;
  private readonly digestKey: Buffer;

  constructor(secret: string) {
    this.key = Buffer.from(hkdfSync('sha256', secret, '', 'wordscript answers', 32));
    this.digestKey = Buffer.from(hkdfSync('sha256', secret, '', 'wordscript digests', 32));
  }

  /** A name for a text that every process agrees on, and nobody else can work out. */
  digest(text: string): string {
    return createHmac('sha256', this.digestKey).update(text).digest('hex');
  }

  write(value: unknown, secret: boolean): string {
    const json = JSON.stringify(value);
    if (!secret) return json;
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce);
    const body = Buffer.concat([cipher.update(json), cipher.final()]);
    return SEALED + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64');
  }

  opens(text: string): boolean {
    try {
      this.read(text);
      return true;
    } catch {
      return false;
    }
  }

  read<T>(text: string): T {
    if (!text.startsWith(SEALED)) return JSON.parse(text);
    const bytes = Buffer.from(text.slice(SEALED.length), 'base64');
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.key, bytes.subarray(0, 12));
      decipher.setAuthTag(bytes.subarray(12, 28));
      return JSON.parse(Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString());
    } catch {
      throw new Error(
        'A stored call cannot be decrypted. WORDSCRIPT_SECRET is not the one that it was stored with.',
      );
    }
  }
}
