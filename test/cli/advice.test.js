import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { countRequestFrom, waysToHasten } from '../../src/cli/count/request.js';
import { Terminal } from '../../src/cli/terminal.js';
import { advisedFlags } from '../support/advice.js';
import { workbookOf } from '../support/archives.js';
import { scratchFolder, trigon } from '../support/files.js';
import { ADVISED } from '../support/misleading.js';
import { rounds } from '../support/rounds.js';

const { write } = scratchFolder();
const commandNamed = async (name) => (await import(`../../src/cli/commands/${name}.ts`)).default;

const GOOD = write('good.txt', '1 2\n2 3\n1 3\n');
const RULE = 'Q(a,b) :- R(a,b).';

const FILES = [
  ...Object.values(ADVISED),
  '1 2\n#2 3\n1 3\n',
  '1,2\n2,"3\n',
  'buyer,seller\nann,bo\nbo,cy\n',
  'userId,movieId\n1,2\n2,3\n',
  Buffer.from([0xc0, 0xed, 0xed, 0xe0, 32, 0x31, 10]),
  workbookOf({ One: [[1, 2]], Two: [[3, 4]] }),
].map((contents, at) => write(`file-${at}`, contents));

/** Each place in which a command line can have a file. */
const USES = [
  ...['count', 'list', 'cliques', 'census', 'stats', 'report', 'explain'].map((name) => (file) => [
    name,
    file,
  ]),
  (file) => ['convert', file, '--to', 'csv'],
  (file) => ['count', file, '-p', 'a:X-b'],
  (file) => ['count', file, '--max-memory', '1G'],
  (file) => ['count', file, '--hypergraph', '-p', 'lw:3'],
  (file) => ['census', file, '--directed', '--significance', '2'],
  (file) => ['query', RULE, '--rel', `R=${file}`],
  (file) => ['bound', RULE, '--rel', `R=${file}`],
  (file) => ['explain', RULE, '--rel', `R=${file}`],
  (file) => ['bench', file, '--algorithms', 'auto', '--time-limit', '0.01'],
  (file) => ['merge', file],
];

test('any flag that a message advises is accepted by that command', async () => {
  let advised = 0;
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...USES), fc.constantFrom(...FILES), async (use, file) => {
      const args = use(file);
      const { stderr } = trigon([...args, '--quiet']);
      const { flags } = await commandNamed(args[0]);
      // A cause may name a flag too, and the advice follows it.
      for (const words of advisedFlags(stderr.replace(/^[^;\n]*/gm, ''))) {
        advised++;
        expect(flags, stderr).toHaveProperty([words[0].replace(/^--(no-)?/, '')]);
        if (words.length > 1)
          expect(trigon([...args, ...words]).stderr, stderr).not.toMatch(
            /\(see trigon|no meaning|does not go/,
          );
      }
    }),
    rounds(250),
  );
  expect(advised).toBeGreaterThan(5);
}, 600_000);

test('no flag is advised for a file that flags do not reach', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('--vertices', '--labels', '--pattern-file'),
      fc.constantFrom(...FILES),
      (flag, file) => {
        const { stderr } = trigon(['count', GOOD, '--quiet', flag, file]);
        expect(advisedFlags(stderr.replace(/^[^;\n]*/gm, ''))).toEqual([]);
      },
    ),
    rounds(100),
  ));

test.each([
  [[], ['--approx', '--shard']],
  [['-p', 'wedge', '-p', 'paw'], ['--approx']],
  [['--hypergraph'], ['--shard']],
  [['--per', 'vertex'], []],
  [['--max-memory', '1G'], []],
  [['--algorithm', 'nprr'], []],
])('a slow count with %j is advised %j', async (given, expected) => {
  const flagsOf = async (more) =>
    parseArguments('count', await commandNamed('count'), [GOOD, ...given, ...more]).flags;
  const flags = await flagsOf([]);
  const advised = advisedFlags(waysToHasten(flags, flags.pattern?.length ?? 1).join('\n'));
  expect(advised.map(([flag]) => flag)).toEqual(expected);
  for (const words of advised)
    await expect(
      countRequestFrom([GOOD], await flagsOf(words), new Terminal({})),
    ).resolves.toBeDefined();
});
