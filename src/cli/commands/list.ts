import { loadForPatterns } from '../../question/load.js';
import { listAnswersTo } from '../../question/question.js';
import { defineCommand } from '../command.js';
import {
  ALGORITHM_FLAGS,
  algorithmFromFlags,
  GRAPH_FLAGS,
  PATTERN_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { inputFrom } from '../graph-input.js';
import { onlyPattern, patternsFrom } from '../patterns.js';
import { idleInListing, printRows, syntaxFromFlags } from '../rows.js';
import { describeGraph, describeMatches } from '../summary.js';

export default defineCommand({
  operands: ['<file>'],
  summary: 'List the triangles, or the matches of any pattern, one a line',
  flags: { ...PATTERN_FLAGS, ...ROW_FLAGS, ...GRAPH_FLAGS, ...RUN_FLAGS, ...ALGORITHM_FLAGS },
  examples: ['list edges.txt --limit 10', 'list edges.txt -p diamond --to csv -o diamonds.csv'],
  idle: idleInListing,
  writes: () => 'tsv',

  async run([file], flags, terminal) {
    const syntax = syntaxFromFlags(flags);
    const algorithm = algorithmFromFlags(flags);
    const request = onlyPattern(await patternsFrom(flags, terminal), 'list');
    const loading = { algorithm: algorithm.algorithm, ...terminal.runOptions };
    const loaded = await loadForPatterns(inputFrom(file, flags, terminal), [request], loading);
    const [question] = loaded.questions;
    const width = request.size;
    const batches = listAnswersTo(question, width, {
      ...algorithm,
      ...terminal.runOptions,
      limit: flags.limit,
    });
    const listed = await printRows(terminal, question.database, { width, batches }, syntax);
    if (listed !== undefined)
      terminal.summarize(`${describeGraph(loaded)}\n${describeMatches(request, listed)} listed`);
  },
});
