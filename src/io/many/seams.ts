// Where one file of a table ends and the next begins. Each may have the header, or only the first,
// as after `split`. Whatever else differs between them is an error.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { quantity } from '../../common/wording.js';
import { excerpt, TrigonError } from '../../errors.js';
import { namesEnds } from '../column-names.js';
import { commentsFrom } from '../comments.js';
import { guessSeparator, separatorFromName, splitsOnBlanks } from '../dialect.js';
import { agreesWithRows, type DeclaredSize, declaredSize } from '../formats/count-line.js';
import { verdictOn } from '../formats/first-line.js';
import { withoutTrailer } from '../formats/row-shapes.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { type DataLine, lastLineStart, sampleLines, splitFields } from '../records.js';
import { countTitles, usualWidth } from '../table-top.js';

const SAMPLE_LINES = 50;
const LF = 10;

/** The first lines of a file, from below its comments and titles. */
interface Top {
  name: string;
  lines: DataLine[];
  /** The last comment above them, without its marker. */
  comment: string;
}

export interface Seam {
  /** The lines that are to be passed over. */
  skip: number;
  /** What the first line that stays would declare if it were a count line, and its place. */
  size?: DeclaredSize & { line: number };
}

export class Seams {
  private first: Top | undefined;
  private hasWarned = false;

  /** In a set of rows, a line that repeats the first is never needed. */
  constructor(
    private readonly options: ReadOptions,
    private readonly isSet = false,
  ) {}

  /** Takes the files in their order, each before any of it is read. */
  check(input: Input): Seam {
    const top = this.topOf(input);
    if (top.lines.length === 0) return { skip: 0 };
    this.first ??= top;
    const [{ lastNumber }] = top.lines;
    if (top !== this.first && this.isHeaderAgain(this.first, top, input))
      return { skip: lastNumber };
    const [start, ...rows] = top.lines.map(({ text }) => text.trim().split(/[\s,]+/));
    const size = declaredSize(start);
    const fits = size && rows.every(([u, v]) => Math.max(+u, +v) <= size.vertices);
    return { skip: 0, size: fits ? { ...size, line: lastNumber } : undefined };
  }

  private separatorFor(input: Input, lines: DataLine[]): number {
    const delimiter = input.isSheet ? ',' : this.options.delimiter;
    return delimiter === undefined
      ? guessSeparator(lines.map(({ text }) => text))
      : separatorFromName(delimiter);
  }

  private topOf(input: Input): Top {
    const { name, head, isWhole } = input;
    const bytes = new Uint8Array(isWhole ? head.length + 1 : lastLineStart(head)).fill(LF);
    bytes.set(head.subarray(0, bytes.length));
    const sample = sampleLines(bytes, SAMPLE_LINES, commentsFrom(this.options.comment));
    const firstPlain = sample.lines.findIndex(({ isMarked }) => !isMarked);
    const above = sample.lines[firstPlain - 1]?.text ?? sample.comments.at(-1) ?? '';
    const lines = sample.lines.filter(({ isMarked }) => !isMarked);
    const separator = this.separatorFor(input, lines);
    const mayHaveTitles = input.hasHeader === undefined && this.options.header !== false;
    const titles =
      mayHaveTitles && countTitles(lines.map(({ text }) => splitFields(text, separator)));
    return { name, lines: lines.slice(Number(titles)), comment: above.replace(/^\s*(.)\1* ?/, '') };
  }

  private isHeaderAgain(first: Top, later: Top, input: Input): boolean {
    const header = input.hasHeader ?? this.options.header;
    const separator = this.separatorFor(input, [...first.lines, ...later.lines]);
    const [[names, ...ours], [start, ...theirs]] = [first, later].map(({ lines }) =>
      lines.map(({ text }) => splitFields(text, separator)),
    );
    const place = { file: later.name, line: input.firstLine + later.lines[0].number - 1 };
    const differ = (own: string, other: string): TrigonError =>
      new TrigonError('BAD_DATA', `this has ${own}, but ${first.name} has ${other}`, place);
    const shown = (cells: string[]): string => `the columns ${excerpt(cells.join(', '))}`;

    const [commented, recommented] = [first, later].map(({ comment }) =>
      splitFields(comment, separator),
    );
    if (
      namesEnds(commented) &&
      namesEnds(recommented) &&
      commented.length === names.length &&
      `${commented}` !== `${recommented}`
    )
      throw differ(shown(recommented), shown(commented));
    const areCountLines =
      header === true && !input.hasHeader && declaredSize(names) && declaredSize(start);
    if (areCountLines) return true;

    const rows = [...ours, ...theirs];
    const [ofFirst, ofLater] = [names, start].map((cells) =>
      header === false
        ? undefined
        : verdictOn({ ...this.options, header }, cells, rows, cells === start),
    );
    const hasHeader = header ?? (ofFirst === 'names' || ofFirst === 'likely');
    const isSame = JSON.stringify(names) === JSON.stringify(start);
    if (isSame && (hasHeader || (this.isSet && !names.every(isNumeric)))) return true;
    if (!isSame && (input.hasHeader || ofLater === 'names' || (hasHeader && ofLater === 'likely')))
      throw differ(shown(start), hasHeader ? shown(names) : 'no header');

    const widthOf = (row: string[]): number =>
      withoutTrailer(row, splitsOnBlanks(separator)).length;
    const widths = (hasHeader || ours.length === 0 ? [names, ...ours] : ours).map(widthOf);
    const own = [start, ...theirs];
    if (
      ours.length + Number(!declaredSize(names)) > 0 &&
      !own.some((row) => widths.includes(widthOf(row)))
    )
      throw differ(quantity(usualWidth(own), 'column'), `${widths.at(-1)}`);

    if (!isSame && (ofLater === 'likely' || (hasHeader && ofLater === 'new')) && !this.hasWarned) {
      input.warnings.push(`the first line, ${excerpt(later.lines[0].text)}, is read as a row`);
      this.hasWarned = true;
    }
    return false;
  }
}

/** `lines` are all that the file has. */
export const declaresItsSize = ({ size }: Seam, lines: number): boolean =>
  size?.edges !== undefined && size.edges > 1 && agreesWithRows(size, lines - size.line);

export function countLinesError(file: string, { size }: Seam): TrigonError {
  const message = `each file's first line could be an edge or its numbers of vertices and edges; pass ${option('header', false)} if they are edges, ${option('header', true)} if not`;
  return new TrigonError('BAD_DATA', message, { file, line: size?.line });
}
