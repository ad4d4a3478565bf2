// Several files of lines as one text, which the readers take like any other. The next files are
// unpacked while one is read. Counting each file's lines would add a quarter to the time, so that waits
// for an error to need them, where it can.

import { threadCount } from '../../runtime/budget.js';
import { type ByteSource, chunksFromSource } from '../bytes.js';
import { isRegularFile } from '../file.js';
import type { Input } from '../input.js';
import type { Locator, Notes, Place } from '../notes.js';
import type { TextOptions } from '../options.js';
import { countLinesError, declaresItsSize, type Seam } from './seams.js';

const LF = 10;
const CR = 13;

/** Node unpacks on a pool of four threads. */
const MOST_AHEAD = 3;

function occurrences(bytes: Uint8Array, byte: number): number {
  let total = 0;
  for (let at = 0; at < bytes.length; at++) total += Number(bytes[at] === byte);
  return total;
}

export interface Joining {
  files: readonly string[];
  /** The first files, which are open already. */
  opened: Input[];
  open(index: number): Promise<Input>;
  /** Looks at each file when its turn has come. */
  enter(input: Input): Promise<Seam>;
}

interface Entered extends Seam {
  name: string;
  lineEnd: number;
  /** Its own number of the first line that it gives, and how many it has given, if they are counted. */
  firstLine: number;
  lines: number | undefined;
}

export class JoinedText implements ByteSource, Locator {
  /** What the files have to remark goes here. */
  notes: Notes = { decisions: [], warnings: [] };
  private readonly entered: Entered[] = [];
  private readonly ahead: Promise<Input>[];
  private current: Input | undefined;
  private isInLine = false;
  /** Until a file is met whose first line is not its size. */
  private mayHaveCountLines: boolean;
  private isClosed = false;

  constructor(
    private readonly joining: Joining,
    private readonly options: TextOptions,
  ) {
    this.ahead = joining.opened.map((input) => Promise.resolve(input));
    this.mayHaveCountLines = options.header === undefined;
  }

  async read(into: Uint8Array): Promise<number> {
    for (let input = this.current ?? (await this.enter()); input; input = await this.enter()) {
      const file = this.entered.at(-1) as Entered;
      let count = await input.read(into);
      if (count === 0 && this.isInLine) into[count++] = file.lineEnd;
      if (count > 0) {
        if (file.lines !== undefined)
          file.lines += occurrences(into.subarray(0, count), file.lineEnd);
        this.isInLine = into[count - 1] !== file.lineEnd;
        return count;
      }
      this.leave(input, file);
    }
    return 0;
  }

  placeOf(line: number): Place | undefined {
    let left = line - 1;
    for (const { name, firstLine, lines } of this.entered) {
      if (lines === undefined) return undefined;
      if (left < lines || name === this.entered.at(-1)?.name)
        return { file: name, line: firstLine + left };
      left -= lines;
    }
    return undefined;
  }

  async search(line: number): Promise<Place | undefined> {
    for (const [index, file] of this.entered.entries()) {
      if (this.placeOf(line) || file.lines !== undefined) continue;
      const input = await this.joining.open(index);
      let lines = input.firstLine - file.firstLine;
      let last = file.lineEnd;
      try {
        for await (const chunk of chunksFromSource(input)) {
          lines += occurrences(chunk, file.lineEnd);
          last = chunk[chunk.length - 1];
        }
      } finally {
        input.close();
      }
      file.lines = lines + Number(last !== file.lineEnd);
    }
    return this.placeOf(line);
  }

  close(): void {
    this.isClosed = true;
    this.current?.close();
    this.current = undefined;
    for (const opening of this.ahead.splice(0))
      opening.then(
        (input) => input.close(),
        () => {},
      );
  }

  private async enter(): Promise<Input | undefined> {
    const { joining, ahead, entered, options } = this;
    if (this.isClosed) return undefined;
    const most = 1 + Math.min(MOST_AHEAD, threadCount(options));
    while (ahead.length < most && entered.length + ahead.length < joining.files.length) {
      ahead.push(joining.open(entered.length + ahead.length));
      // A failure is met when that file's turn has come.
      ahead.at(-1)?.catch(() => {});
    }
    if (ahead.length === 0) {
      const [first, second] = this.mayHaveCountLines ? entered.filter(({ lines }) => lines) : [];
      if (second) throw countLinesError(first.name, first);
      return undefined;
    }
    const input = await ahead[0];
    const seam = await joining.enter(input);
    if (seam.skip > 0) await input.skipLines(seam.skip);
    if (this.isClosed) return undefined;
    ahead.shift();
    const { name, firstLine, head } = input;
    const lineEnd = head.includes(CR) && !head.includes(LF) ? CR : LF;
    if (head.length > 0 && !seam.size) this.mayHaveCountLines = false;
    const isCounted = this.mayHaveCountLines || options.skipBadLines || !isRegularFile(name);
    entered.push({ ...seam, name, lineEnd, firstLine, lines: isCounted ? 0 : undefined });
    this.current = input;
    return input;
  }

  private leave(input: Input, file: Entered): void {
    const { decisions, warnings } = this.notes;
    for (const decision of input.decisions)
      if (!decisions.includes(decision)) decisions.push(decision);
    warnings.push(...input.warnings.map((warning) => `in ${input.name}, ${warning}`));
    if (file.lines) this.mayHaveCountLines &&= declaresItsSize(file, file.lines);
    input.close();
    this.current = undefined;
  }
}
