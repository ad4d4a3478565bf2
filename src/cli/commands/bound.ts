import { describeBound, describeCover, powerOfN } from '../../explain/bound.js';
import { boundProgram } from '../../question/bound.js';
import { defineCommand } from '../command.js';
import { eachOf, READ_FLAGS, RULE_FLAGS, RUN_FLAGS } from '../flags.js';
import { assignments, bindRules, warnOfUnused } from '../load-rules.js';

/** Stands in where no size is given. The cover is the same for any equal sizes. */
const ANY_SIZE = 1024;

export default defineCommand({
  operands: ['<rules>'],
  summary: 'Print the most answers that a query can have, and the cover that proves it',
  flags: {
    size: { type: 'string', array: true, describe: 'The number of tuples in a relation: R=N' },
    ...RULE_FLAGS,
    ...READ_FLAGS,
    ...RUN_FLAGS,
  },
  examples: ["bound 'Q(a,b,c) :- R(a,b), S(b,c), T(a,c).' --size R=100 --size S=100 --size T=100"],
  idle: ({ rel, data }) =>
    eachOf(READ_FLAGS, !rel && data === undefined && 'without --rel or --data'),
  writes: () => 'text',

  async run([rules], flags, terminal) {
    const { program, relations, options } = await bindRules(rules, flags, terminal);
    const given = [...assignments('--size', 'R=N', flags.size)].map(([name, size]) => [
      name,
      Number(size),
    ]);
    // A size may also be that of a relation which the rules define.
    const sized = given
      .map(([name]) => name as string)
      .filter((name) => !program.rules.some(({ head }) => head.relation === name));
    warnOfUnused('--size', sized, program, terminal);
    const isSymbolic = !flags.size && !flags.rel && flags.data === undefined;
    const sizes = Object.fromEntries(
      isSymbolic ? [...program.inputs.keys()].map((name) => [name, ANY_SIZE]) : given,
    );
    const bound = await boundProgram(program, { ...options, relations, sizes });
    if (!isSymbolic) {
      await terminal.print(flags.json ? bound : describeBound(bound));
    } else if (flags.json) {
      const cover = bound.cover.map((entry) => ({ ...entry, size: null }));
      await terminal.print({ ...bound, bound: null, log2Bound: null, cover });
    } else {
      await terminal.print([
        `at most ${powerOfN(bound.exponent)} answers, up to a constant`,
        ...describeCover(bound, false),
      ]);
    }
  },
});
