import { checkAlgorithm } from '../../algorithms/problem.js';
import { pageFromResults } from '../../bench/page.js';
import type { Results } from '../../bench/results.js';
import {
  DEFAULT_ALGORITHMS,
  DEFAULT_SIZES,
  type Setting,
  type Study,
  surveyStory,
  sweep,
} from '../../bench/study.js';
import { csvFromResults, textFromResults } from '../../bench/tables.js';
import { checkInteger, TrigonError } from '../../errors.js';
import { createInstance } from '../../generators/catalogue.js';
import type { Values } from '../../generators/generator.js';
import { nameOf } from '../../io/input.js';
import type { Algorithm } from '../../options.js';
import { parsePattern } from '../../pattern/parse.js';
import { checkGiven } from '../../query/check.js';
import { calculates, describeRule } from '../../query/rule.js';
import { threadCount } from '../../runtime/budget.js';
import { memoryLimit } from '../../runtime/limits.js';
import { commandLine, defineCommand } from '../command.js';
import {
  bytesFromFlag,
  eachOf,
  FILE_FLAGS,
  OUTPUT_FLAGS,
  PATTERN_FLAGS,
  READ_FLAGS,
  RULE_FLAGS,
  RUN_FLAGS,
  textOptionsFrom,
} from '../flags.js';
import { readOptionsFrom, sourceFromOperands } from '../graph-input.js';
import { assignments, bindRules, isAboutRules, type RuleFlags } from '../load-rules.js';
import { extensionOf } from '../output-name.js';
import { describeMachine, runStudies } from '../run-studies.js';
import type { Terminal } from '../terminal.js';

const WRITERS: Record<string, (results: Results) => string | Promise<string>> = {
  table: textFromResults,
  json: (results) => `${JSON.stringify(results)}\n`,
  csv: csvFromResults,
  html: pageFromResults,
};

const DEFAULT_LIMIT_BYTES = 2 ** 31;

const usage = (message: string): TrigonError => new TrigonError('BAD_ARGUMENT', message);

function numbers(flag: string, text: string | undefined): number[] | undefined {
  const values = text?.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (values && !values.every(Number.isFinite))
    throw usage(`${flag} must be numbers with commas between them`);
  return values && [...new Set(values)].sort((left, right) => left - right);
}

async function studyOfRules(
  operand: string,
  flags: RuleFlags & { pattern?: string },
  terminal: Terminal,
): Promise<Study> {
  if (flags.pattern !== undefined) throw usage('bench takes a pattern or rules, not both');
  const { program, relations } = await bindRules(operand, flags, terminal);
  checkGiven(program, Object.keys(relations), '; bind it with --rel or --data');
  if (
    Object.values(relations)
      .flat()
      .some((file) => typeof file !== 'string')
  )
    throw usage('bench reads its files many times, so none can be standard input');
  const answer = program.rules[program.rules.length - 1];
  if (program.rules.some((rule) => rule.head.relation === answer.head.relation && calculates(rule)))
    throw usage(
      'only the default algorithm takes arithmetic and aggregates, so there is nothing to compare',
    );
  const options = { ...textOptionsFrom(flags), dependencies: flags.fd };
  const files = relations as Record<string, string | string[]>;
  const subject = {
    name: Object.values(files).join(', '),
    rules: program.source.text,
    files,
    options,
  };
  return { title: describeRule(answer), sweeps: 'nothing', points: [{ subject }] };
}

export default defineCommand({
  operands: ['[file-or-rules..]'],
  summary: 'Compare join algorithms as size and skew grow, or on a graph or rules of your own',
  flags: {
    generator: { alias: 'g', type: 'string', describe: 'A kind of `trigon generate` to sweep' },
    sizes: { type: 'string', describe: 'Rows to generate, as 1000,4000,16000' },
    skews: { type: 'string', describe: "Values of zipf's or chung-lu's exponent, or of rmat's a" },
    set: {
      type: 'string',
      array: true,
      describe: 'Another parameter of the generator: NAME=VALUE',
    },
    seed: { type: 'number', describe: "The generator's seed" },
    pattern: { ...PATTERN_FLAGS.pattern, array: false },
    algorithms: {
      type: 'string',
      default: DEFAULT_ALGORITHMS.join(','),
      describe: 'The algorithms to compare',
    },
    threads: { type: 'string', default: '1', describe: "The kernel's thread counts, as 1,2,4" },
    'time-limit': {
      type: 'number',
      default: 10,
      describe: 'The seconds after which a join is stopped',
    },
    'max-memory': {
      type: 'string',
      describe: 'The memory at which a run is stopped',
      defaultDescription: "2G, or half of a container's",
    },
    to: {
      choices: Object.keys(WRITERS),
      describe: 'The output format',
      defaultDescription: "by -o's extension",
    },
    ...RULE_FLAGS,
    ...FILE_FLAGS,
    json: RUN_FLAGS.json,
    ...OUTPUT_FLAGS,
  },
  examples: [
    'bench -o report.html',
    'bench -g chung-lu --sizes 1e4,1e5 --skews 2.1,2.5,3',
    'bench edges.txt -p cycle:4 --threads 1,2',
    'bench rules.dl --data tables',
  ],
  idle(flags, [file]) {
    if (file === undefined) return eachOf({ ...FILE_FLAGS, ...RULE_FLAGS }, 'without a file');
    if (!isAboutRules(file, flags)) return { seed: 'on a file', fd: 'on a pattern' };
    return { ...eachOf(FILE_FLAGS, 'on rules'), ...eachOf(READ_FLAGS, false), seed: 'on rules' };
  },

  async run(files, flags, terminal) {
    const [file] = files;
    const { generator, seed, pattern = 'triangle', 'time-limit': limitSeconds } = flags;
    const sizes = numbers('--sizes', flags.sizes);
    const skews = numbers('--skews', flags.skews);
    if (files.includes('-'))
      throw usage('bench reads its file many times, so it cannot be standard input');
    if (file !== undefined && generator !== undefined)
      throw usage('bench takes a file or a generator, not both');
    if (generator === undefined && (sizes || skews || flags.set))
      throw usage('--sizes, --skews and --set need --generator');
    if (!(limitSeconds > 0 && limitSeconds < 2e6))
      throw usage('--time-limit must be a number of seconds above 0');
    for (const size of sizes ?? []) checkInteger('--sizes', size, 1, 2 ** 31);
    parsePattern(pattern);
    const algorithms = [
      ...new Set(flags.algorithms.split(',').map((name) => name.trim())),
    ] as Algorithm[];
    for (const algorithm of algorithms) checkAlgorithm(algorithm, {});
    const threads = (numbers('--threads', flags.threads) as number[]).map((count) =>
      threadCount({ threads: count }),
    );
    const { 'max-memory': limit } = flags;
    const setting: Setting = {
      pattern,
      algorithms,
      threads,
      limitSeconds,
      limitBytes:
        limit === undefined
          ? Math.min(DEFAULT_LIMIT_BYTES, memoryLimit() / 2)
          : bytesFromFlag('--max-memory', limit),
    };

    const fixed: Values = seed === undefined ? {} : { seed };
    for (const [name, value] of assignments('--set', 'NAME=VALUE', flags.set)) {
      fixed[name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())] = value;
    }
    let studies: Study[] = surveyStory(fixed);
    if (files.length === 1 && isAboutRules(file, flags))
      studies = [await studyOfRules(file, flags, terminal)];
    else if (file !== undefined)
      studies = [
        {
          title: `${pattern} in ${nameOf(sourceFromOperands(files))}`,
          sweeps: 'nothing',
          points: [
            {
              subject: {
                file: files.length > 1 ? files : file,
                options: { ...readOptionsFrom(flags), vertices: flags.vertices },
              },
            },
          ],
        },
      ];
    if (generator !== undefined) studies = sweep(generator, sizes ?? DEFAULT_SIZES, skews, fixed);
    const [{ subject }] = studies[0].points;
    const first =
      'kind' in subject ? await createInstance(subject.kind, subject.parameters) : undefined;
    if (first && 'relations' in first && (flags.pattern !== undefined || !first.rules)) {
      throw usage(
        first.rules
          ? '--pattern needs a file or a generator of graphs'
          : 'these relations come with no query',
      );
    }

    const extension = extensionOf(flags).replace(/^htm$/, 'html');
    const format =
      flags.to ?? (flags.json ? 'json' : Object.hasOwn(WRITERS, extension) ? extension : 'table');
    await terminal.openOutput(files);
    const results: Results = {
      command: commandLine(),
      machine: describeMachine(),
      limitSeconds,
      limitBytes: setting.limitBytes,
      studies: await runStudies(studies, setting, terminal.runOptions),
    };
    await terminal.write([await WRITERS[format](results)]);
    terminal.summarize('All algorithms that finished gave the same counts.');
  },
});
