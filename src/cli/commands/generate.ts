import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { hyphenated } from '../../common/option-names.js';
import { aligned, quantity } from '../../common/wording.js';
import { createInstance, GENERATORS, generatorFor } from '../../generators/catalogue.js';
import { impossible, type RowStream } from '../../generators/generator.js';
import { attempt } from '../../io/io-error.js';
import { openOutputFile } from '../../io/output.js';
import { textFromRows } from '../../io/row-formatter.js';
import { type Batch, type ResultTable, typeOfTexts } from '../../io/write/table.js';
import { Syntax } from '../../kernel/protocol.js';
import type { KnownCount } from '../../results.js';
import { Workspace } from '../../runtime/workspace.js';
import { defineCommand, type Flags } from '../command.js';
import { OUTPUT_FLAGS } from '../flags.js';
import { ruleTextOf } from '../load-rules.js';
import { isGzipped } from '../output-name.js';
import { drain, type Terminal } from '../terminal.js';

const PARAMETERS = [
  ...new Set(Object.values(GENERATORS).flatMap(({ defaults }) => Object.keys(defaults))),
];

const PARAMETER_FLAGS: Flags = Object.fromEntries(
  PARAMETERS.map((name) => [
    hyphenated(name),
    { type: 'string', array: name === 'size', hidden: true },
  ]),
);

const KINDS = Object.entries(GENERATORS).flatMap(([kind, { summary, defaults }]) => {
  const flags = Object.entries(defaults).map(
    ([name, value]) => `--${hyphenated(name)} ${name === 'rules' ? 'RULE' : value}`,
  );
  return [[`  ${kind}`, summary], ...(flags.length > 0 ? [['', flags.join(' ')]] : [])];
});

function describeKnown({ of, count, atLeast }: KnownCount): string {
  return `${atLeast ? 'at least ' : ''}${count} ${of === 'answers' ? of : `copies of ${of}`}`;
}

/** The text of a stream. `written` adds up its rows. */
async function* textOf(
  stream: RowStream,
  comment: string,
  written: { rows: number },
): AsyncGenerator<Uint8Array | string> {
  const { arity, names } = stream;
  function* counted(): Iterable<Uint32Array> {
    for (const batch of stream.batches()) {
      written.rows += batch.length / arity;
      yield batch;
    }
  }
  if (comment) yield comment;
  if (!names)
    return yield* textFromRows(new Workspace(), counted(), { width: arity, syntax: Syntax.Tsv });
  for (const batch of counted()) {
    yield Array.from(
      batch,
      (number, at) => names[number] + ((at + 1) % arity === 0 ? '\n' : '\t'),
    ).join('');
  }
}

function tableOf({ batches, names }: RowStream, written: { rows: number }): ResultTable {
  function* columns(): Iterable<Batch> {
    for (const pairs of batches()) {
      const length = pairs.length / 2;
      const idAt = (at: number) => names?.[pairs[at]] ?? pairs[at];
      written.rows += length;
      yield [0, 1].map((end) => Array.from({ length }, (_, row) => idAt(2 * row + end)));
    }
  }
  const type = typeOfTexts(names ?? []);
  return { columns: ['source', 'target'].map((name) => ({ name, type })), batches: columns() };
}

/** No file appears until all are written. */
async function writeFolder(
  folder: string,
  files: [name: string, text: Parameters<Terminal['write']>[0]][],
): Promise<void> {
  attempt(folder, () => mkdirSync(folder, { recursive: true }));
  const sinks = files.map(([name]) => openOutputFile(join(folder, name), []));
  for (const [index, [, text]] of files.entries()) await drain(text, sinks[index]);
  for (const sink of sinks) sink.finish();
}

export default defineCommand({
  operands: ['<kind>'],
  summary: 'Write a seeded graph as an edge list, or relations into a folder',
  flags: {
    ...PARAMETER_FLAGS,
    seed: { type: 'string', hidden: true },
    comment: {
      type: 'boolean',
      default: true,
      describe: 'Record the parameters in a leading comment',
    },
    ...OUTPUT_FLAGS,
  },
  examples: [
    'generate rmat --scale 20 --edge-factor 16 -o rmat20.el',
    'generate skew-triangle --m 1000 -o tables',
  ],
  epilogue: `Kinds, with their flags and defaults:\n${aligned(KINDS).join('\n')}`,
  idle: (_, [kind]) => ({
    seed: !('seed' in generatorFor(kind).defaults) && `on ${kind}, which leaves nothing to chance`,
  }),
  writes: () => 'tsv',
  writesTables: true,

  async run([kind], flags, terminal) {
    const given = Object.fromEntries(
      PARAMETERS.map((name) => [
        name,
        (flags as Record<string, unknown>)[hyphenated(name)]?.toString(),
      ]),
    );
    if (given.rules !== undefined) given.rules = ruleTextOf(given.rules);
    const { command, known = [], ...instance } = await createInstance(kind, given);
    const facts = known.map(describeKnown);
    const comment = flags.comment ? [command, ...facts].map((line) => `# ${line}\n`).join('') : '';
    const written = { rows: 0 };
    const streams = 'edges' in instance ? [instance.edges] : Object.values(instance.relations);
    if ('relations' in instance && (terminal.tableTarget || isGzipped(flags)))
      throw impossible(`${kind} writes plain files into a folder, which -o names`);
    if ('relations' in instance && flags.output !== undefined && flags.output !== '-') {
      const files = Object.entries(instance.relations).map(([name, stream]) => [
        `${name}.tsv`,
        textOf(stream, comment, written),
      ]);
      const rules = instance.rules ? [['query.dl', [`${instance.rules}\n`]]] : [];
      await writeFolder(flags.output, [...files, ...rules] as Parameters<typeof writeFolder>[1]);
    } else if (streams.length > 1) {
      throw impossible(`${kind} writes several files; name their folder with -o`);
    } else if (
      !(await terminal.write(textOf(streams[0], comment, written), () =>
        tableOf(streams[0], written),
      ))
    ) {
      return;
    }
    terminal.summarize(
      [`${quantity(written.rows, 'edges' in instance ? 'edge' : 'row')} written`, ...facts].join(
        '; ',
      ),
    );
  },
});
