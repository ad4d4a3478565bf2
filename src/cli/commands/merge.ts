import { mergeShards, type Placed, parseShardResult } from '../../cluster/merge.js';
import { grouped, quantity } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { readAll } from '../../io/bytes.js';
import { filesOf } from '../../io/file.js';
import { openInput } from '../../io/input.js';
import { decode } from '../../io/records.js';
import { defineCommand } from '../command.js';
import { countTable } from '../count-tables.js';
import { OUTPUT_FLAGS, RUN_FLAGS } from '../flags.js';
import { sourceFromOperand } from '../graph-input.js';

const MAX_BYTES = 64 << 20;

/** A file may hold several results, one a line. */
async function readResults(operand: string): Promise<Placed[]> {
  const input = await openInput(sourceFromOperand(operand), {});
  const refuse = (message: string): TrigonError =>
    new TrigonError('BAD_DATA', message, { file: input.name });
  try {
    const text = decode(
      await readAll(input, MAX_BYTES, () => refuse('this is too large to be a shard')),
    );
    if (text.trim() === '') throw refuse('the file is empty; did its shard finish?');
    return text
      .split('\n')
      .flatMap((line, at) =>
        line.trim() ? parseShardResult(line, { file: input.name, line: at + 1 }) : [],
      );
  } finally {
    input.close();
  }
}

export default defineCommand({
  operands: ['<parts..>'],
  summary: 'Add up the results of count --shard or cliques --shard',
  flags: { ...OUTPUT_FLAGS, json: RUN_FLAGS.json },
  examples: ['merge part-*.json'],
  writesTables: true,

  async run(operands, flags, terminal) {
    await terminal.openOutput(operands);
    const files: string[] = [];
    for (const operand of operands)
      files.push(...(operand === '-' ? [operand] : ((await filesOf(operand)) ?? [])));
    const results: Placed[] = [];
    for (const file of files) results.push(...(await readResults(file)));
    const count = mergeShards(results);
    const [{ pattern, meaning, induced, shards }] = results;
    terminal.summarize(`${grouped(count)} in all, from ${quantity(shards, 'shard')}`);
    await terminal.print(
      flags.json ? { count: String(count), pattern, meaning, induced, shards } : [`${count}`],
      () => countTable(count),
    );
  },
});
