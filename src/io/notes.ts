import { option, withoutAdvice } from '../common/option-names.js';
import { quantity } from '../common/wording.js';
import { type ErrorDetails, TrigonError } from '../errors.js';
import { type AttributeCondition, wanting } from '../relation/conditions.js';

/** What was found out about an input while it was read, for the summary. */
export interface Notes {
  decisions: string[];
  warnings: string[];
}

export interface Place {
  file: string;
  line: number;
}

/** Finds a line of several joined files in the one that it came from. */
export interface Locator {
  /** If that is known without reading them again. */
  placeOf(line: number): Place | undefined;
  search(line: number): Promise<Place | undefined>;
}

interface Located {
  locator?: Locator;
}

export const NOTHING_READ = 'the input is empty, or has no rows but comments and a header';

/** How many lines of some kind there are, and the first of them. */
class LineCount {
  count = 0;
  private first: number | undefined;

  add(line: number | undefined, count = 1): void {
    if (this.count === 0) this.first = line;
    this.count += count;
  }

  /** As in "3 malformed lines (the first is line 7)". */
  describe(noun: string, { locator }: Located): string {
    const lines = quantity(this.count, noun);
    if (this.first === undefined) return lines;
    const place = locator?.placeOf(this.first);
    if (locator && !place) return lines;
    const first = place ? `${place.line} of ${place.file}` : this.first;
    return `${lines} (${this.count > 1 ? 'the first is ' : ''}line ${first})`;
  }
}

/** Accounts for every line that does not simply become a row. */
export class LineCounts {
  comments = 0;
  titles = 0;
  repeatedHeaders = 0;
  /** Comments that have the shape of a row, and rows that start like a comment. */
  readonly suspects = new LineCount();
  markedRows = 0;
  readonly bad = new LineCount();
  /** The rows that fail a condition, and those that do so for want of a number or a date. */
  leftOut = 0;
  incomparable = 0;

  /** Takes the counts of a copy that has come from another thread, and so has no methods. */
  adopt({ suspects, bad, ...numbers }: LineCounts): void {
    Object.assign(this, numbers);
    Object.assign(this.suspects, suspects);
    Object.assign(this.bad, bad);
  }

  report(input: Notes & Located, conditions: readonly AttributeCondition[] = []): void {
    const { decisions, warnings } = input;
    const { comments, titles, suspects, markedRows, bad, leftOut, incomparable } = this;
    if (this.repeatedHeaders > 0)
      decisions.push(`${quantity(this.repeatedHeaders, 'repeated header')} skipped`);
    if (titles > 0) decisions.push(`${quantity(titles, 'line')} skipped at the top`);
    if (comments > 0) decisions.push(`${quantity(comments, 'comment line')} skipped`);
    if (markedRows > 0)
      decisions.push(`${quantity(markedRows, 'line')} with a leading # or % read as data`);
    if (leftOut > 0) decisions.push(`${quantity(leftOut, 'row')} left out by ${option('where')}`);
    if (incomparable > 0)
      decisions.push(`${quantity(incomparable, 'row')} of those ${wanting(conditions)}`);
    if (bad.count > 0) warnings.push(`skipped ${bad.describe('malformed line', input)}`);
    if (suspects.count > 0) {
      warnings.push(
        `skipped ${suspects.describe('comment', input)} with the shape of a row; pass ${option('comment', 'none')} if ids may start with # or %`,
      );
    }
  }
}

/** A line or record that the reader can do without. */
export class BadLine extends TrigonError {
  constructor(cause: string, place: ErrorDetails) {
    super('BAD_DATA', `${cause}; ${option('skipBadLines', true)} passes over such lines`, place);
  }
}

function causeOf({ message, file, line }: TrigonError): string {
  return message.slice(
    file === undefined ? 0 : `${file}${line === undefined ? '' : `:${line}`}: `.length,
  );
}

/** The same error, with other advice or none. */
export function advised(error: TrigonError, advice = ''): TrigonError {
  const { code, file, line, cause } = error;
  return new TrigonError(code, withoutAdvice(causeOf(error)) + advice, { file, line, cause });
}

/** Moves an error from a line of an input to that of the file which the line came from. */
export async function located(
  error: unknown,
  { name, locator }: Located & { name: string },
): Promise<unknown> {
  if (!(locator && error instanceof TrigonError && error.file === name && error.line)) return error;
  const place = await locator.search(error.line);
  return new TrigonError(error.code, causeOf(error), { file: name, ...place, cause: error.cause });
}

/** For a file beside the graph's, such as its labels. The options do not reach it, so they are no remedy. */
export async function asSideFile<Read extends Pick<Notes, 'warnings'>>(
  reading: Promise<Read>,
): Promise<Read> {
  const read = await reading.catch((error) => {
    throw error instanceof TrigonError && error.code === 'BAD_DATA' ? advised(error) : error;
  });
  return { ...read, warnings: read.warnings.map(withoutAdvice) };
}
