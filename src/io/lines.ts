import { TrigonError } from '../errors.js';
import { shareEventLoop } from '../runtime/run.js';
import { type ByteSource, chunksFromSource, type Stored } from './bytes.js';

/** The longest line, string or tag. One line of METIS lists all the neighbours of a hub. */
export const MAX_TOKEN_CHARACTERS = 64 << 20;
export const MAX_NESTING = 1000;

/** Text that is parsed whole takes several times its size as objects. */
const MAX_WHOLE_BYTES = 256 << 20;

/** A parser in JavaScript takes up to some tens of milliseconds over this much, before it is optimised. */
const TEXT_CHUNK_BYTES = 16 << 10;

export function tooLong(what: string, file: string, line: number): TrigonError {
  return new TrigonError('LIMIT', `${what} runs past ${MAX_TOKEN_CHARACTERS >> 20} MiB`, {
    file,
    line,
  });
}

export async function* textChunks(input: ByteSource): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of chunksFromSource(input)) {
    for (let at = 0; at < chunk.length; at += TEXT_CHUNK_BYTES) {
      yield decoder.decode(chunk.subarray(at, at + TEXT_CHUNK_BYTES), { stream: true });
      await shareEventLoop();
    }
  }
  yield decoder.decode();
}

/** Visits each line, whatever ends it, with its number. Pauses after each chunk. */
export async function* visitLines(
  input: ByteSource & { name: string; firstLine: number },
  visit: (text: string, line: number) => void,
): AsyncGenerator<void> {
  let line = input.firstLine;
  let rest = '';
  let endedWithReturn = false;
  for await (const whole of textChunks(input)) {
    const chunk: string = endedWithReturn && whole[0] === '\n' ? whole.slice(1) : whole;
    endedWithReturn = chunk.endsWith('\r');
    const texts = splitLines(chunk);
    texts[0] = rest + texts[0];
    rest = texts.pop() as string;
    for (const text of texts) visit(text, line++);
    if (rest.length > MAX_TOKEN_CHARACTERS) throw tooLong('the line', input.name, line);
    yield;
  }
  if (rest !== '') visit(rest, line);
  yield;
}

/** Splitting on a string makes far less garbage than on a pattern. */
export function splitLines(text: string): string[] {
  return text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
}

export function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (let start = 0, end = 0; end <= text.length; end++) {
    if (end < text.length && text[end] !== ' ' && text[end] !== '\t') continue;
    if (end > start) words.push(text.slice(start, end));
    start = end + 1;
  }
  return words;
}

/** Runs a visit that pauses to its end. */
export async function finish(visit: AsyncIterable<void>): Promise<void> {
  for await (const _ of visit);
}

/** The whole of an input, for a format that is parsed at once. */
export async function wholeText(input: Stored & { name: string }, format: string): Promise<string> {
  const message = `${format} may have at most ${MAX_WHOLE_BYTES >> 20} MiB; use an edge list`;
  const tooLarge = (): Error => new TrigonError('LIMIT', message, { file: input.name });
  if ((input.file?.size ?? 0) > MAX_WHOLE_BYTES) throw tooLarge();
  let text = '';
  for await (const chunk of textChunks(input)) {
    text += chunk;
    if (text.length > MAX_WHOLE_BYTES) throw tooLarge();
  }
  return text;
}
