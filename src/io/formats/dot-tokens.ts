import { excerpt } from '../../errors.js';
import type { Reading } from './reading.js';

/** An id, a keyword in lower case, a sign such as `->`, or '' for the end. */
export interface DotToken {
  kind: string;
  text: string;
}

const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;
const BLANK = /[ \t\r\n\f]+|\/\/.*|\/\*[\s\S]*?\*\/|#.*/y;
const TOKEN =
  /(--|->|[{}[\];,:=+])|[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*|-?(?:\.\d+|\d+\.?\d*)(?![\w.\u0080-\uffff])/y;

/** The tokens of Graphviz's language. It keeps the reading at the line of the next one. */
export class DotTokens {
  next: DotToken;
  private at = 0;
  private line: number;

  constructor(
    private readonly reading: Reading,
    private readonly text: string,
  ) {
    this.line = reading.input.firstLine;
    this.next = this.scan();
  }

  /** Takes the next token if it is of one of these kinds. */
  accept(...kinds: string[]): DotToken | undefined {
    const token = this.next;
    if (!kinds.includes(token.kind)) return undefined;
    this.next = this.scan();
    return token;
  }

  expect(...kinds: string[]): DotToken {
    const token = this.accept(...kinds);
    if (token) return token;
    const found = this.next.kind === '' ? 'the end of the file' : excerpt(this.next.text);
    throw this.reading.error(
      `expected ${kinds.map((kind) => (kind === 'id' ? 'an id' : `"${kind}"`)).join(' or ')}, found ${found}`,
    );
  }

  /** An id, which may be several strings joined by +. */
  id(): string {
    let { text } = this.expect('id');
    while (this.accept('+')) text += this.expect('id').text;
    return text;
  }

  private advance(end: number): string {
    const passed = this.text.slice(this.at, end);
    this.line += passed.match(/\r\n?|\n/g)?.length ?? 0;
    this.at = end;
    return passed;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private scan(): DotToken {
    const { text, reading } = this;
    while (this.match(BLANK)) this.advance(BLANK.lastIndex);
    reading.line = this.line;
    if (this.at === text.length) return { kind: '', text: '' };
    if (text[this.at] === '"')
      return {
        kind: 'id',
        text: this.quoted().replace(
          /\\(\r\n?|\n|"|\\)/g,
          (whole, next) => ({ '"': '"', '\\': whole })[next as string] ?? '',
        ),
      };
    if (text[this.at] === '<') return { kind: 'id', text: this.html() };
    const [found, sign] = this.match(TOKEN) ?? [];
    if (found === undefined)
      throw reading.error(
        `${excerpt(text.slice(this.at, this.at + 30).split(/\s/)[0])} is no id in DOT, unless it is quoted`,
      );
    this.at += found.length;
    return { kind: sign ?? (KEYWORD.test(found) ? found.toLowerCase() : 'id'), text: found };
  }

  private quoted(): string {
    const { text } = this;
    let end = this.at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw this.reading.error('a quote is never closed');
    return this.advance(end + 1).slice(1, -1);
  }

  private html(): string {
    const { text } = this;
    for (let end = this.at, depth = 0; end < text.length; end++) {
      depth += Number(text[end] === '<') - Number(text[end] === '>');
      if (depth === 0) return this.advance(end + 1).slice(1, -1);
    }
    throw this.reading.error('a "<" is never closed');
  }
}
