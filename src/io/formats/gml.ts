import { excerpt } from '../../errors.js';
import { type Attributes, emptyAttributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { type Comments, commentsFrom, markOf } from '../comments.js';
import { finish, MAX_NESTING, MAX_TOKEN_CHARACTERS, tooLong, visitLines } from '../lines.js';
import type { Reading } from './reading.js';

/** An integer is a number, however it is spelled: 01 and +1 are 1. */
function canonical(word: string): string {
  if (word[0] > '0') return word;
  return word
    .replace(/^\+(?=\d+$)/, '')
    .replace(/^(-?)0+(?=\d+$)/, '$1')
    .replace(/^-0$/, '0');
}

/** GML is nested lists of keys and values. Only nodes and edges right inside the graph count. */
class GmlReader {
  private readonly comments: Comments;
  private readonly path: string[] = [];
  private key: string | undefined;
  /** The values of the node or edge that is open. An edge's ends are kept apart. */
  private record: Attributes | undefined;
  private ends: { source?: string; target?: string } = {};
  private graphs = 0;
  private isChosen = false;
  private isDirected = false;
  /** A string that has not ended with its line. */
  private openString: string | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly withoutEntities: (text: string) => string,
  ) {
    this.comments = commentsFrom(reading.options.comment);
  }

  read(text: string): void {
    const token = /\s*(?:(#)|"([^"]*)("?)|([[\]])|([^\s[\]"]+))/y;
    if (this.openString !== undefined) {
      const end = text.indexOf('"');
      this.openString += `\n${end < 0 ? text : text.slice(0, end)}`;
      if (this.openString.length > MAX_TOKEN_CHARACTERS)
        throw tooLong('a string', this.reading.input.name, this.reading.line as number);
      if (end < 0) return;
      this.value(this.withoutEntities(this.openString));
      this.openString = undefined;
      token.lastIndex = end + 1;
    } else if (markOf(text, this.comments)) {
      this.reading.input.lineCounts.comments++;
      return;
    }
    for (let match = token.exec(text); match && !match[1]; match = token.exec(text)) {
      const { 2: string, 3: quote, 4: bracket, 5: word } = match;
      if (bracket === '[') this.open();
      else if (bracket) this.close();
      else if (word !== undefined && this.key === undefined) this.key = word;
      else if (word !== undefined || quote)
        this.value(word === undefined ? this.withoutEntities(string) : canonical(word));
      else this.openString = string;
    }
  }

  finish(): RawEdges {
    const { reading } = this;
    if (this.path.length > 0 || this.openString !== undefined)
      throw reading.error('the file ends before all its lists do');
    if (this.graphs === 0) throw reading.error('there is no "graph [" in the file');
    reading.input.choice.settleUnnamed(this.graphs);
    reading.declaresArcs = this.isDirected;
    reading.listsVertices = true;
    const raw = reading.graph.finish();
    // `directed` may stand anywhere in the graph.
    return { ...raw, undirected: this.isDirected ? [] : raw.edges.segments };
  }

  private takeKey(found: string): string {
    const { key } = this;
    if (key === undefined) throw this.reading.error(`expected a key, found ${excerpt(found)}`);
    this.key = undefined;
    return key;
  }

  private open(): void {
    const depth = this.path.push(this.takeKey('[').toLowerCase());
    if (depth > MAX_NESTING)
      throw this.reading.error(`lists are nested more than ${MAX_NESTING} deep`, 'LIMIT');
    if (depth === 2) {
      this.record = undefined;
      this.ends = {};
    }
    if (depth === 1)
      this.isChosen = this.path[0] === 'graph' && this.reading.input.choice.takes(this.graphs++);
  }

  private value(text: string): void {
    const key = this.takeKey(text);
    if (this.isChosen && this.path.length === 1 && key === 'directed')
      this.isDirected = text !== '0';
    if (this.path.length !== 2) return;
    if (this.path[1] === 'edge' && (key === 'source' || key === 'target')) {
      this.ends[key] ??= text;
      return;
    }
    this.record ??= emptyAttributes();
    const { record } = this;
    // A key that comes again makes a list.
    if (Array.isArray(record[key])) record[key].push(text);
    else record[key] = key in record ? [record[key], text] : text;
  }

  private close(): void {
    const { reading, path } = this;
    if (this.key !== undefined) throw reading.error(`the key ${excerpt(this.key)} has no value`);
    const kind = path.pop();
    if (kind === undefined) throw reading.error('a "]" closes no list');
    if (path.length === 1 && this.isChosen) reading.attempt((each) => this.addRecord(each), kind);
  }

  private addRecord(kind: string): void {
    const { reading, record, ends } = this;
    const required = (name: string, value: unknown): string => {
      if (value === undefined) throw reading.badLine(`the ${kind} has no ${name}`);
      return Array.isArray(value) ? value[0] : (value as string);
    };
    if (kind === 'edge') {
      reading.addEdge(
        required('source', ends.source),
        required('target', ends.target),
        false,
        record,
      );
    } else if (kind === 'node') {
      const id = required('id', record?.id);
      reading.graph.addVertex(id);
      reading.describeVertex(id, record as Attributes);
    }
  }
}

export async function readGml(reading: Reading): Promise<RawEdges> {
  // GML takes its entities from HTML.
  const { decodeHTMLStrict } = await import('entities/decode');
  const reader = new GmlReader(reading, (text) =>
    text.includes('&') ? decodeHTMLStrict(text) : text,
  );
  await finish(
    visitLines(reading.input, (text, line) => {
      reading.line = line;
      reader.read(text);
    }),
  );
  return reader.finish();
}
