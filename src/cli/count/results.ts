import type { Cell, ResultColumn } from '../../io/write/table.js';
import type { Overview } from '../../question/load.js';
import { namedRows } from '../count-tables.js';
import { describeGraph } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';

/** What is printed for one pattern: as a remark, as JSON, as a line under an optional header, and in a table. */
export interface Result {
  remark: string;
  fields: object;
  cells: string[];
  header?: string[];
  figures: [ResultColumn, Cell][];
}

/** Several results get a line each, which starts with the pattern's name. */
export async function printResults(
  overview: Overview,
  results: Result[],
  { patterns, style: { json } }: Pick<CountRequest, 'patterns' | 'style'>,
  terminal: Terminal,
): Promise<void> {
  terminal.summarize([describeGraph(overview), ...results.map(({ remark }) => remark)].join('\n'));
  const isNamed = results.length > 1;
  const [{ header }] = results;
  const row = (name: string, cells: string[]): string =>
    [...(isNamed ? [name.replace(/\s/g, ' ')] : []), ...cells].join('\t');
  const lines = results.map(({ fields, cells }, at) =>
    json
      ? JSON.stringify(isNamed ? { ...fields, pattern: patterns[at].name } : fields)
      : row(patterns[at].name, cells),
  );
  await terminal.print(header && !json ? [row('pattern', header), ...lines] : lines, () =>
    namedRows(
      'pattern',
      results.map(({ figures }, at) => [patterns[at].name, figures]),
    ),
  );
}
