import { quantity } from '../../common/wording.js';
import type { Row } from '../../query/expression/evaluate.js';
import { answerStatement } from '../../question/rows/session.js';
import { rowsIn } from '../../question/rows/stages.js';
import { timed } from '../../question/timing.js';
import { defineCommand } from '../command.js';
import {
  bytesFromFlag,
  CYPHER_FLAGS,
  FILE_FLAGS,
  LABEL_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import {
  formatFrom,
  loadStatement,
  TABLE_FORMATS,
  tableOfResult,
  textOfTable,
} from '../statements.js';
import { describeGraph, describeTimes } from '../summary.js';

export default defineCommand({
  operands: ['<file..>', '<statement>'],
  summary:
    'Compare, group, sum and rank matches with a Cypher statement, given as text or as a file',
  flags: {
    ...CYPHER_FLAGS,
    'max-memory': {
      type: 'string',
      describe: 'The limit on groups, lists and sorted rows',
      defaultDescription: '1G',
    },
    to: { ...ROW_FLAGS.to, choices: TABLE_FORMATS, defaultDescription: "-o's extension, or csv" },
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...FILE_FLAGS,
    ...LABEL_FLAGS,
    ...RUN_FLAGS,
  },
  examples: [
    "cypher edges.txt 'MATCH (a)--(b)--(c)--(a) RETURN a, count(*) AS n ORDER BY n DESC LIMIT 3'",
    'cypher payments.csv rings.cypher --vertices accounts.csv --param least=500 -o rings.csv',
  ],
  idle: (flags) => ({ 'formula-guard': formatFrom(flags) !== 'csv' && 'unless the result is CSV' }),
  writesTables: true,

  async run(operands, flags, terminal) {
    const format = formatFrom(flags);
    const { 'max-memory': memory } = flags;
    const maxMemory = memory === undefined ? undefined : bytesFromFlag('--max-memory', memory);
    const [statement, loaded] = await loadStatement(operands, flags, terminal);
    const options = { maxMemory, ...terminal.runOptions };
    let rows = 0;
    async function* counted(): AsyncGenerator<Row[]> {
      for await (const batch of rowsIn(
        answerStatement(statement, loaded.graph, options),
        options,
      )) {
        rows += batch.length;
        yield batch;
      }
    }
    const text = textOfTable(statement.names, counted(), format, flags['formula-guard']);
    const { space } = loaded.graph.simple.database;
    const [isWhole, seconds] = await timed(space, loaded.origin.seconds, () =>
      terminal.write(text, () => tableOfResult(statement.names, counted())),
    );
    if (isWhole)
      terminal.summarize(
        `${describeGraph(loaded)}\n${quantity(rows, 'row')} (${describeTimes(seconds)})`,
      );
  },
});
