// JSON as Python and JavaScript write it, with every number as it was spelled. `JSON.parse` cannot
// pause, so it gets a long list or object a run of members at a time.

import type { TrigonError } from '../../errors.js';
import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { MAX_NESTING } from '../lines.js';
import type { Reading } from './reading.js';

/** The numbers that `JSON.parse` would respell, such as long ids, or refuse. */
const INEXACT = /^-?(\d{16,}|\d+\.\d*0|[\d.]{17,}|NaN|Infinity)$/;

type Members = unknown[] | Record<string, unknown>;

/** A list or an object. */
interface Container {
  start: number;
  /** Where the last string before it starts, which in an object is its key. */
  keyStart: number;
  /** Where the members start that are not parsed yet. */
  runStart: number;
  parsed?: Members;
  /** A member that was parsed in runs itself. It ends the run that it is in. */
  last?: Container;
}

class JsonText {
  /** What `JSON.parse` was last given. */
  given = '';
  /** The spans to replace in the text that is not parsed yet, in order. */
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly text: string,
  ) {}

  *parse(runCharacters: number): Jobs<unknown> {
    const { text, edits } = this;
    const open: Container[] = [];
    const document: Pick<Container, 'last'> = {};
    const token = /["[\]{},]|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
    let keyStart = 0;
    for (let match = token.exec(text); match; match = token.exec(text)) {
      const { 0: found, index: start } = match;
      if (found === '"') {
        keyStart = start;
        token.lastIndex = this.endOfString(start);
      } else if (found === ',') {
        const inner = open.at(-1);
        if (!inner || (!inner.last && start - inner.runStart <= runCharacters)) continue;
        this.addRun(inner, start, text[inner.start] === '[' ? ']' : '}');
        yield* endSliceIfDue();
      } else if (found === '[' || found === '{') {
        if (open.push({ start, keyStart, runStart: start + 1 }) > MAX_NESTING)
          throw this.reading.error(`the JSON is nested more than ${MAX_NESTING} deep`, 'LIMIT');
      } else if (found === ']' || found === '}') {
        const inner = open.pop();
        if (!inner?.parsed && !inner?.last) continue;
        this.addRun(inner, start, found);
        edits.push({ start: inner.start, end: start + 1, text: ' 0 ' });
        (open.at(-1) ?? document).last = inner;
      } else if (INEXACT.test(found)) {
        edits.push({ start, end: token.lastIndex, text: `"${found}"` });
      }
    }
    const value = this.parseSpan('', 0, text.length, '');
    return document.last?.parsed ?? value;
  }

  private endOfString(start: number): number {
    const { text } = this;
    let at = start + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    return at + 1;
  }

  private parseSpan(opening: string, from: number, to: number, closing: string): unknown {
    const { text, edits } = this;
    let copied = from;
    this.given = opening;
    for (const edit of edits.splice(edits.findLastIndex(({ start }) => start < from) + 1)) {
      this.given += text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
    }
    this.given += text.slice(copied, to) + closing;
    return JSON.parse(this.given);
  }

  private addRun(container: Container, end: number, closing: string): void {
    const { text } = this;
    const { start, runStart, parsed, last } = container;
    if (text.slice(runStart, end).trim() === '') throw new SyntaxError('A comma has no member.');
    const run = this.parseSpan(text[start], runStart, end, closing) as Members;
    if (last && Array.isArray(run)) run[run.length - 1] = last.parsed;
    else if (last) {
      const key = JSON.parse(text.slice(last.keyStart, this.endOfString(last.keyStart)));
      (run as Record<string, unknown>)[key] = last.parsed;
    }
    if (Array.isArray(parsed)) for (const member of run as unknown[]) parsed.push(member);
    // An assignment is quicker, but would lose the key __proto__.
    else if (parsed && Object.hasOwn(run, '__proto__'))
      Object.defineProperties(parsed, Object.getOwnPropertyDescriptors(run as object));
    else if (parsed) Object.assign(parsed, run);
    Object.assign(container, { parsed: parsed ?? run, runStart: end + 1, last: undefined });
  }
}

export function* parseJson(
  reading: Reading,
  text: string,
  refuse: (message: string) => TrigonError,
  runCharacters = reading.space.tuning.narrowWindowBytes,
): Jobs<unknown> {
  const json = new JsonText(reading, text);
  try {
    return yield* json.parse(runCharacters);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // Only the whole text tells where the fault lies.
    if (text.length > runCharacters) return yield* parseJson(reading, text, refuse, Infinity);
    const { message } = error;
    const position =
      message.match(/position (\d+)/)?.[1] ??
      (message.includes('end of JSON') ? json.given.length : undefined);
    if (reading.line === undefined && position !== undefined)
      reading.line =
        reading.input.firstLine + json.given.slice(0, Number(position)).split('\n').length - 1;
    const cause = message.replace(/ (in JSON )?at position.*/s, '').replace(/\s+/g, ' ');
    throw refuse(`the JSON is malformed: ${cause.slice(0, 120)}`);
  }
}
