import type { Effort } from '../../algorithms/effort.js';
import { quantity } from '../../common/wording.js';
import { distinctNames } from '../../io/write/tables.js';
import { describeArgument, keysOf } from '../../query/rule.js';
import { questionFromRules } from '../../question/about-rules.js';
import { columnsOf, listAnswersTo, timedCount } from '../../question/question.js';
import { defineCommand } from '../command.js';
import { countTable } from '../count-tables.js';
import {
  ALGORITHM_FLAGS,
  algorithmFromFlags,
  eachOf,
  HEADER_FLAGS,
  READ_FLAGS,
  ROW_FLAGS,
  RULE_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { loadRules } from '../load-rules.js';
import { idleInListing, printRows, syntaxFromFlags, writtenInListing } from '../rows.js';
import { describeEffort, describeTotal, totalFields } from '../summary.js';

export default defineCommand({
  operands: ['<rules>'],
  summary: 'Answer a conjunctive query, given as text or as a file of rules',
  flags: {
    ...RULE_FLAGS,
    count: { type: 'boolean', describe: 'Print the number of answers' },
    ...ROW_FLAGS,
    ...HEADER_FLAGS,
    ...READ_FLAGS,
    ...RUN_FLAGS,
    ...ALGORITHM_FLAGS,
  },
  examples: [
    "query 'Q(a,c) :- R(a,b), S(b,c).' --rel R=r.csv --rel S=s.csv",
    'query rules.dl --data tables --count',
  ],
  idle: (flags) => ({
    ...idleInListing(flags),
    ...(flags.count && eachOf({ ...ROW_FLAGS, ...HEADER_FLAGS }, 'with --count')),
  }),
  writes: (flags) => (flags.count ? undefined : writtenInListing(flags)),
  writesTables: true,

  async run([rules], flags, terminal) {
    const syntax = syntaxFromFlags(flags);
    const algorithm = algorithmFromFlags(flags);
    const { ruleSet, summary, seconds } = await loadRules(rules, flags, terminal);
    const question = questionFromRules(ruleSet, terminal.runOptions);
    const [rule] = ruleSet.answerRules;
    const { args } = rule.head;
    const width = args.length;
    if (flags.count || width === 0) {
      const before = { load: seconds, index: 0 };
      const total = await timedCount(question, before, { ...algorithm, ...terminal.runOptions });
      const { count } = total;
      terminal.summarize(
        [...summary, `${quantity(count, 'answer')} (${describeTotal(total)})`].join('\n'),
      );
      if (!flags.count) await terminal.print([String(count > 0n)]);
      else
        await terminal.print(flags.json ? totalFields(total) : [`${count}`], () =>
          countTable(count),
        );
      return;
    }
    let effort: Effort | undefined;
    const options = { ...algorithm, ...terminal.runOptions, limit: flags.limit };
    const batches = listAnswersTo(question, width, options, (spent) => {
      effort = spent;
    });
    const columns = await columnsOf(question, width);
    const names = distinctNames(args.map(describeArgument));
    const measures = [...args.keys()].filter((at) => !keysOf(rule).includes(args[at]));
    const listed = await printRows(
      terminal,
      question.database,
      { columns, batches, names, measures, hasHeader: flags['column-names'] },
      syntax,
    );
    if (listed === undefined) return;
    terminal.summarize(
      [...summary, `${quantity(listed, 'answer')} listed${describeEffort(effort)}`].join('\n'),
    );
  },
});
