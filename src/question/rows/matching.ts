// Runs a plan with lines on rows, and reads what its sink has left: emitted matches, and each thread's groups.

import type { RowOutlet } from '../../engine/encode/lane.js';
import { RowEncoder, type RowLinks } from '../../engine/encode/rows.js';
import { Evaluation } from '../../engine/evaluation.js';
import * as record from '../../generated/records.js';
import { EXPONENTS_PER_CLASS, Tag, Total } from '../../kernel/protocol.js';
import type { RunOptions } from '../../options.js';
import { type JoinPlan, widthOf } from '../../plan/plan.js';
import {
  type Emission,
  type Gathering,
  HEADER_CELLS,
  type RowJoin,
} from '../../plan/rows/lines.js';
import { keepingOf } from '../../plan/rows/sink.js';
import { Subtotal } from '../../query/expression/aggregates.js';
import { type Row, resultsOf } from '../../query/expression/evaluate.js';
import { LEAST_EXPONENT } from '../../query/expression/sums.js';
import type { Grouping, Stage } from '../../query/statement.js';
import type { Database } from '../../relation/database.js';
import { packedOver } from '../../relation/rows/columns.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import { Arena } from '../../runtime/arena.js';
import type { Job, Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { runJob } from '../../runtime/run.js';
import type { Counted, Gathered } from './groups.js';
import { inBatches, testOf } from './stages.js';

/** What the joins of one statement have in common. */
export interface JoinContext {
  database: Database;
  packer: Packer;
  /** Rules have none. */
  index?: RowIndex;
  /** The address of the cell that leads to the sort keys of the last match that is wanted. */
  last: number;
}

/** The kernel's `Groups`, and its entries. */
interface Table {
  address: number;
  entries: number;
}

const wordsOf = ({ keys, totals }: Gathering): number => 2 * keys.length + 2 + 4 * totals.length;

function* matchesIn(
  cells: Uint32Array,
  width: number,
  { inputs, doubts }: Emission,
  packer: Packer,
): Generator<Counted> {
  const holds = testOf(
    doubts.map(({ expression }) => expression),
    inputs,
  );
  for (let start = 0; start < cells.length; start += width) {
    const row: Row = inputs.map((input, at) => {
      const cell = cells[start + HEADER_CELLS + at];
      return input.kind === 'exists' ? cell === 1 : packer.entityAt(input.unit, cell);
    });
    if (cells[start] === 1 && !holds(row)) continue;
    const isOne = cells[start + 1] === 1 && cells[start + 2] === 0;
    yield { row, times: isOne ? 1n : BigInt(cells[start + 1]) | (BigInt(cells[start + 2]) << 32n) };
  }
}

/** kernel/data/groups.ts describes the entries. */
function* groupsIn(
  { address, entries }: Table,
  gathering: Gathering,
  grouping: Grouping,
  { database, packer }: JoinContext,
): Generator<Gathered> {
  const { heap } = database.space;
  const words = wordsOf(gathering);
  const end = words * heap.cells(address, 1)[0];
  const view = packedOver(new Uint8Array(end), heap.bytes(entries, 0));
  const { integers, halves } = view;
  const unsigned = new BigUint64Array(integers.buffer, entries, end);
  let keys = 0;
  let totals = 0;
  const keyReader = () => {
    const at = 2 * keys++;
    return (entry: number) => packer.unpack(halves[2 * (entry + at + 1)], view, entry + at);
  };
  const counts = 2 * gathering.keys.length + gathering.totals.length;
  const timesAt = (entry: number): bigint =>
    halves[2 * (entry + counts + 1)] === 0
      ? unsigned[entry + counts]
      : unsigned[entry + counts] | (unsigned[entry + counts + 1] << 64n);
  const totalReader = (kind: Total) => {
    const total = totals++;
    return (entry: number) => {
      const own = halves[2 * (entry + 2 * gathering.keys.length + total)];
      const tag: Tag = own & 255;
      const at = entry + counts + 2 + 3 * total;
      if (kind !== Total.Sum || tag === Tag.Null) return packer.unpack(tag, view, at);
      const whole = (integers[at + 2] << 128n) | (unsigned[at + 1] << 64n) | unsigned[at];
      const exponent =
        tag === Tag.Float ? LEAST_EXPONENT - 1 + EXPONENTS_PER_CLASS * (own >> 8) : 0;
      return new Subtotal(timesAt(entry), { whole, exponent }, tag === Tag.Float);
    };
  };
  const ofKeys = grouping.keys.map(keyReader);
  const ofParts = grouping.aggregates
    .map(keepingOf)
    .map((kept) =>
      kept === undefined ? () => true : typeof kept === 'object' ? keyReader() : totalReader(kept),
    );
  for (let entry = 0; entry < end; entry += words)
    yield {
      keys: resultsOf(ofKeys, entry),
      parts: resultsOf(ofParts, entry),
      times: timesAt(entry),
    };
}

/** The job of a plan, and the tables that its threads will have filled. Those last as long as the arena. */
export function* jobOf(
  context: JoinContext,
  plan: JoinPlan,
  evaluation: Evaluation,
  arena: Arena,
): Jobs<[Job, Table[]]> {
  const { packer, index, last } = context;
  const { gathering } = (plan.rows as RowJoin).sink;
  const tables: Table[] = [];
  const createGroups: RowLinks['createGroups'] = (fields) => {
    const entries = arena.allocate(8 * wordsOf(gathering as Gathering) * (fields.capacity + 1));
    const address = arena.allocateCells(
      record.Groups({ ...fields, entries, slots: arena.allocate(8 * fields.capacity) }),
    );
    tables.push({ address, entries });
    return address;
  };
  const links: RowLinks = {
    packer,
    index,
    last,
    createGroups,
    ends: index ? yield* index.obtainEnds() : 0,
  };
  const outlet: RowOutlet = {
    index,
    encoderFor: (lane, host) => new RowEncoder(lane, links, host),
  };
  return [yield* evaluation.matching(plan, outlet), tables];
}

export async function* matchesOf(
  context: JoinContext,
  plan: JoinPlan,
  { grouping }: Pick<Stage, 'grouping'>,
  options: RunOptions,
): AsyncGenerator<(Counted | Gathered)[]> {
  const { database, packer } = context;
  const { space } = database;
  const { sink } = plan.rows as RowJoin;
  const evaluation = new Evaluation(database);
  const arena = new Arena(space.heap);
  try {
    const [job, tables] = await perform(space, jobOf(context, plan, evaluation, arena), options);
    for await (const reports of runJob(space, job, options))
      for (const { rows } of reports)
        if (rows) yield* inBatches(matchesIn(rows, widthOf(plan), sink, packer), options);
    for (const table of tables)
      yield* inBatches(
        groupsIn(table, sink.gathering as Gathering, grouping as Grouping, context),
        options,
      );
  } finally {
    evaluation.free();
    arena.free();
  }
}
