import { distinctNames } from '../../io/write/tables.js';
import { variablesOf } from '../../pattern/roles.js';
import { loadForPatterns } from '../../question/load.js';
import { columnsOf, listAnswersTo } from '../../question/question.js';
import { defineCommand } from '../command.js';
import {
  ALGORITHM_FLAGS,
  algorithmFromFlags,
  EVENT_FLAGS,
  GRAPH_FLAGS,
  HEADER_FLAGS,
  PATTERN_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { inputFrom } from '../graph-input.js';
import { onlyPattern, patternsFrom } from '../patterns.js';
import { idleInListing, printRows, syntaxFromFlags, writtenInListing } from '../rows.js';
import { describeGraph, describeMatches } from '../summary.js';

export default defineCommand({
  operands: ['<file..>'],
  summary: 'List the triangles, or the matches of any pattern, one a line',
  flags: {
    ...PATTERN_FLAGS,
    ...EVENT_FLAGS,
    ...ROW_FLAGS,
    ...HEADER_FLAGS,
    ...GRAPH_FLAGS,
    ...RUN_FLAGS,
    ...ALGORITHM_FLAGS,
  },
  examples: [
    'list edges.txt --limit 10',
    'list edges.txt -p diamond --to csv -o diamonds.csv',
    "list payments.csv -p 'a->b,b->c,c->a' --ordered --window 1h",
  ],
  idle: idleInListing,
  writes: writtenInListing,
  writesTables: true,

  async run(files, flags, terminal) {
    const syntax = syntaxFromFlags(flags);
    const algorithm = algorithmFromFlags(flags);
    const request = onlyPattern(await patternsFrom(flags, terminal), 'list');
    const loading = { algorithm: algorithm.algorithm, lists: true, ...terminal.runOptions };
    const loaded = await loadForPatterns(
      await inputFrom(files, flags, terminal),
      [request],
      loading,
    );
    const [question] = loaded.questions;
    const columns = await columnsOf(question, request.size);
    const batches = listAnswersTo(question, columns.length, {
      ...algorithm,
      ...terminal.runOptions,
      limit: flags.limit,
    });
    const measures = [...columns.keys()].slice(request.size);
    const variables = variablesOf(request.pattern, columns.length);
    const names = distinctNames([...variables, ...measures.map((_, at) => `time${at + 1}`)]);
    const listed = await printRows(
      terminal,
      question.database,
      { columns, batches, names, measures, hasHeader: flags['column-names'] },
      syntax,
    );
    if (listed !== undefined)
      terminal.summarize(`${describeGraph(loaded)}\n${describeMatches(request, listed)} listed`);
  },
});
