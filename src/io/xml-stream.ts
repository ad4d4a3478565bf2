// XML as a stream of tags. The parser knows only XML's five entities and reads no DTD, so nothing
// is ever fetched or expanded.

import { TrigonError } from '../errors.js';
import { shareEventLoop } from '../runtime/run.js';
import { MAX_NESTING, MAX_TOKEN_CHARACTERS, tooLong } from './lines.js';

export type XmlAttributes = Record<string, string | undefined>;

/** Names come without their prefix. */
export interface XmlVisitor {
  open(name: string, attributes: XmlAttributes, line: number): void;
  /** `text` is what has stood since the tag before. */
  close?(name: string, text: string): void;
}

/** Pauses after each chunk. */
export async function* visitXml(
  chunks: AsyncIterable<string>,
  { name: file, firstLine }: { name: string; firstLine: number },
  visitor: XmlVisitor,
): AsyncGenerator<void> {
  const { SaxesParser } = await import('saxes');
  // Loading the parser takes long, and so does its first chunk.
  await shareEventLoop();
  const parser = new SaxesParser();
  const line = (): number => firstLine + parser.line - 1;
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  let sinceTag = 0;
  let text = '';
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '').slice(0, 200);
    throw new TrigonError('BAD_DATA', `the XML is malformed: ${cause}`, { file, line: line() });
  });
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    text = '';
    if (++depth > MAX_NESTING)
      throw new TrigonError('LIMIT', `elements are nested more than ${MAX_NESTING} deep`, {
        file,
        line: line(),
      });
    visitor.open(local(name), attributes, line());
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(local(name), text);
    text = '';
  });
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (more) => {
      text += more;
    });
  }
  for await (const chunk of chunks) {
    // Nothing may stand before the XML declaration, but people leave a blank line there.
    parser.write(parser.position === 0 ? chunk.trimStart() : chunk);
    sinceTag += chunk.length;
    if (sinceTag > MAX_TOKEN_CHARACTERS) throw tooLong('a tag or text', file, line());
    yield;
  }
  parser.close();
}
