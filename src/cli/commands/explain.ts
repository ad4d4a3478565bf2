import { TrigonError } from '../../errors.js';
import { explainPattern, explainRules } from '../../explain/explain.js';
import { loadForPatterns } from '../../question/load.js';
import { defineCommand, type FlagValues } from '../command.js';
import {
  EVENT_FLAGS,
  eachOf,
  GRAPH_FLAGS,
  PATTERN_FLAGS,
  READ_FLAGS,
  RULE_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { inputFrom } from '../graph-input.js';
import { isRuleText, loadRules } from '../load-rules.js';
import { onlyPattern, patternsFrom } from '../patterns.js';
import { describeGraph } from '../summary.js';

const isAboutRules = (subject: string, { rel, data }: FlagValues<typeof RULE_FLAGS>): boolean =>
  rel !== undefined || data !== undefined || isRuleText(subject);

export default defineCommand({
  operands: ['<file-or-rules>'],
  summary: 'Show the join query, bound, widths and plan of a pattern or of rules',
  flags: {
    analyze: { type: 'boolean', describe: 'Run the plan, and add the work done at each level' },
    list: { type: 'boolean', describe: 'Show the plan for listing and not for counting' },
    ...PATTERN_FLAGS,
    ...EVENT_FLAGS,
    ...RULE_FLAGS,
    ...GRAPH_FLAGS,
    ...RUN_FLAGS,
  },
  examples: ['explain edges.txt -p house --analyze', 'explain rules.dl --data tables'],
  idle: (flags, [subject]) =>
    isAboutRules(subject, flags)
      ? {
          ...eachOf({ ...PATTERN_FLAGS, ...EVENT_FLAGS, ...GRAPH_FLAGS }, 'on rules'),
          ...eachOf(READ_FLAGS, false),
          // These are refused.
          pattern: false,
          'pattern-file': false,
        }
      : { fd: 'on a pattern' },
  writes: () => 'text',

  async run([subject], flags, terminal) {
    const { analyze, list } = flags;
    const options = { analyze, list, ...terminal.runOptions };
    const isRules = isAboutRules(subject, flags);
    if (isRules && (flags.pattern || flags['pattern-file'])) {
      throw new TrigonError('BAD_ARGUMENT', 'explain takes a pattern or rules, not both');
    }
    let text: string;
    if (isRules) {
      const { ruleSet, summary } = await loadRules(subject, flags, terminal);
      text = await explainRules(ruleSet, options);
      terminal.summarize(summary.join('\n'));
    } else {
      const request = onlyPattern(await patternsFrom(flags, terminal), 'explain');
      const loaded = await loadForPatterns(inputFrom(subject, flags, terminal), [request], {
        ...terminal.runOptions,
        lists: list,
      });
      text = await explainPattern(loaded.questions[0], request, options);
      terminal.summarize(describeGraph(loaded));
    }
    await terminal.print(flags.json ? { explanation: text } : [text.trimEnd()]);
  },
});
