import { option } from '../common/option-names.js';
import { excerpt, TrigonError } from '../errors.js';
import { builtin, isNode } from '../runtime/platform.js';
import { type ByteSource, chunksFromSource, fill, peek, sourceFromChunks } from './bytes.js';
import type { Notes } from './notes.js';

export function startsWith(head: Uint8Array, ...bytes: number[]): boolean {
  return bytes.every((byte, index) => head[index] === byte);
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label.replace(/^utf-?16/i, 'utf-16').replace(/^latin-1$/i, 'latin1'))
      .encoding;
  } catch {
    throw new TrigonError('BAD_ARGUMENT', `unknown encoding ${excerpt(String(label))}`);
  }
}

/** UTF-16 shows by its byte-order mark, or by a zero in every other byte. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(head, 0xfe, 0xff)) return 'utf-16be';
  const start = head.subarray(0, 64);
  const zeros = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (start.length >= 4 && zeros(1) > start.length / 4 && zeros(0) === 0) return 'utf-16le';
  return start.length >= 4 && zeros(0) > start.length / 4 && zeros(1) === 0
    ? 'utf-16be'
    : undefined;
}

/** What an XML declaration says, unless that is a Unicode encoding, which the bytes tell better. */
function declaredEncoding(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 200));
  const label = start.match(/^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/)?.[1];
  return label === undefined || /^(utf|ucs|us-ascii|ascii)/i.test(label) ? undefined : label;
}

/**
 * Western text has an accented letter here and there. Other scripts read as runs of them, and
 * other Latin code pages put signs such as ³ or ‚ inside words.
 */
function looksWestern(sample: Uint8Array): boolean {
  const text = String.fromCharCode(...sample);
  const sign =
    '[\\x81-\\x84\\x86-\\x89\\x8d\\x8f\\x90\\x9d\\x9f\\xa1-\\xa5\\xb1-\\xb3\\xb6\\xb9\\xbc-\\xbf]';
  return !new RegExp(`[\\x80-\\xff]{3}|[a-z]${sign}[a-z]|[\\x81\\x8d\\x8f\\x90\\x9d]`, 'i').test(
    text,
  );
}

function transcode(source: ByteSource, encoding: string, first = new Uint8Array()): ByteSource {
  async function* texts(): AsyncGenerator<string> {
    const decoder = new TextDecoder(encoding);
    yield decoder.decode(first, { stream: true });
    for await (const chunk of chunksFromSource(source))
      yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  }
  return sourceFromChunks(texts(), () => source.close());
}

/**
 * ASCII reads the same either way, so the choice between UTF-8 and Windows-1252 waits for the
 * first stretch of the input that has another byte, however late that comes.
 */
function utf8OrWindows(source: ByteSource, notes: Notes): ByteSource {
  const isAscii = isNode
    ? builtin('node:buffer').isAscii
    : (bytes: Uint8Array) => bytes.every((byte) => byte < 128);
  let settled: ByteSource | undefined;
  const read = async (into: Uint8Array): Promise<number> => {
    if (settled) return settled.read(into);
    const bytes = into.subarray(0, await fill(source, into));
    if (isAscii(bytes)) return bytes.length;
    const first = bytes.findIndex((byte) => byte > 127);
    // With the bytes that follow, so that a character at the very end is seen whole.
    const [next, rest] = await peek(source, 4096);
    const sample = Uint8Array.from([
      ...bytes.subarray(first, first + 4096),
      ...(first + 4096 > bytes.length ? next : []),
    ]);
    const text = new TextDecoder().decode(sample, { stream: sample.length >= 4096 });
    const broken = text.split('\ufffd').length - 1;
    const whole = text.replace(/[^\u0080-\ufffc]/g, '').length;
    if (broken <= whole) {
      if (broken > 0)
        notes.warnings.push(
          `some bytes are not UTF-8 and stay as they are; pass ${option('encoding')} if the file has another`,
        );
      settled = rest;
      return bytes.length;
    }
    notes.decisions.push('windows-1252');
    if (!looksWestern(Uint8Array.of(bytes[first - 1], ...sample))) {
      notes.warnings.push(
        `the text is not UTF-8, and does not look like the Windows-1252 that was assumed; pass ${option('encoding')}, such as windows-1251 or shift_jis`,
      );
    }
    settled = transcode(rest, 'windows-1252', bytes.slice());
    return settled.read(into);
  };
  return { read, close: () => source.close() };
}

/** The source as UTF-8 without a byte-order mark. `head` is how it starts. */
export async function asUtf8(
  source: ByteSource,
  head: Uint8Array,
  label: string | undefined,
  notes: Notes,
): Promise<ByteSource> {
  const isMarked = startsWith(head, 0xef, 0xbb, 0xbf);
  const named = label ?? declaredEncoding(head);
  const given = named === undefined ? undefined : canonicalName(named);
  const detected = isMarked ? 'utf-8' : wideEncoding(head);
  const encoding = given === 'utf-16le' && detected === 'utf-16be' ? detected : (given ?? detected);
  if (encoding === undefined) return utf8OrWindows(source, notes);
  if (encoding === 'utf-8') return isMarked ? (await peek(source, 3, () => 3))[1] : source;
  notes.decisions.push(encoding);
  return transcode(source, encoding);
}
