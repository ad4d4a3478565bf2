import { createHash, type Hash } from 'node:crypto';

/** 128 bits, which no two inputs share by chance. */
const DIGITS = 32;

export const startFingerprint = (): Hash => createHash('sha256');

export const finishFingerprint = (hash: Hash): string => hash.digest('hex').slice(0, DIGITS);

/** The fingerprint of plain data, without the fields of the given name. */
export function fingerprintOf(data: unknown, ignored: string): string {
  const text = JSON.stringify(data, (name, value) => {
    if (name === ignored) return undefined;
    if (value instanceof Uint32Array) return finishFingerprint(startFingerprint().update(value));
    return typeof value === 'bigint' ? String(value) : value;
  });
  return finishFingerprint(startFingerprint().update(text));
}
