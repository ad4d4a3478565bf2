import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { TrigonError } from '../../errors.js';
import { explainPattern, explainRules } from '../../explain/explain.js';
import { explainStatement } from '../../explain/statement.js';
import { loadForPatterns } from '../../question/load.js';
import { defineCommand } from '../command.js';
import {
  CYPHER_FLAGS,
  EVENT_FLAGS,
  eachOf,
  GRAPH_FLAGS,
  LABEL_FLAGS,
  PATTERN_FLAGS,
  READ_FLAGS,
  RULE_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { inputFrom } from '../graph-input.js';
import { isAboutRules, isFile, loadRules } from '../load-rules.js';
import { onlyPattern, patternsFrom } from '../patterns.js';
import { loadStatement } from '../statements.js';
import { describeGraph } from '../summary.js';

/** A last file that is named like the one before it is taken for more of the graph, unless it holds a statement. */
function endsWithStatement(operands: string[]): boolean {
  const [before, last] = operands.slice(-2);
  if (last === undefined) return false;
  if (extname(before) !== extname(last) || !isFile(last)) return true;
  return statSync(last).size < 1 << 20 && /\bRETURN\b/i.test(readFileSync(last, 'latin1'));
}

export default defineCommand({
  operands: ['<file-or-rules..>', '[statement]'],
  summary: 'Show the join query, bound, widths and plan of a pattern, a Cypher statement or rules',
  flags: {
    analyze: { type: 'boolean', describe: 'Run the plan, and add the work done at each level' },
    list: { type: 'boolean', describe: 'Show the plan for listing and not for counting' },
    ...PATTERN_FLAGS,
    ...EVENT_FLAGS,
    ...CYPHER_FLAGS,
    ...RULE_FLAGS,
    ...GRAPH_FLAGS,
    ...RUN_FLAGS,
  },
  examples: [
    'explain edges.txt -p house --analyze',
    'explain edges.txt rings.cypher',
    'explain rules.dl --data tables',
  ],
  idle(flags, operands) {
    const [subject] = operands;
    // These are refused.
    const patterns = { pattern: false, 'pattern-file': false } as const;
    if (endsWithStatement(operands)) {
      const { direction, directed } = GRAPH_FLAGS;
      return {
        ...eachOf(
          { ...PATTERN_FLAGS, ...EVENT_FLAGS, ...RULE_FLAGS, direction, directed },
          'on a statement',
        ),
        ...eachOf(LABEL_FLAGS, false),
        ...patterns,
        list: 'on a statement',
      };
    }
    if (!isAboutRules(subject, flags)) return { fd: 'on a pattern', param: 'on a pattern' };
    const unused = { ...PATTERN_FLAGS, ...EVENT_FLAGS, ...GRAPH_FLAGS, ...CYPHER_FLAGS };
    return { ...eachOf(unused, 'on rules'), ...eachOf(READ_FLAGS, false), ...patterns };
  },
  writes: () => 'text',

  async run(operands, flags, terminal) {
    const [subject] = operands;
    const isStatement = endsWithStatement(operands);
    const { analyze, list } = flags;
    const options = { analyze, list, ...terminal.runOptions };
    const isRules = operands.length === 1 && isAboutRules(subject, flags);
    if ((isRules || isStatement) && (flags.pattern || flags['pattern-file'])) {
      const other = isRules ? 'rules' : 'a statement';
      throw new TrigonError('BAD_ARGUMENT', `explain takes a pattern or ${other}, not both`);
    }
    let text: string;
    if (isStatement) {
      const reading = { ...flags, direction: undefined, directed: undefined };
      const [statement, loaded] = await loadStatement(operands, reading, terminal);
      text = await explainStatement(statement, loaded.graph, options);
      terminal.summarize(describeGraph(loaded));
    } else if (isRules) {
      const { ruleSet, summary } = await loadRules(subject, flags, terminal);
      text = await explainRules(ruleSet, options);
      terminal.summarize(summary.join('\n'));
    } else {
      const request = onlyPattern(await patternsFrom(flags, terminal), 'explain');
      const loaded = await loadForPatterns(await inputFrom(operands, flags, terminal), [request], {
        ...terminal.runOptions,
        lists: list,
      });
      text = await explainPattern(loaded.questions[0], request, options);
      terminal.summarize(describeGraph(loaded));
    }
    await terminal.print(flags.json ? { explanation: text } : [text.trimEnd()]);
  },
});
