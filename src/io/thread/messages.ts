// A reading as plain data, on its way to the reader thread and back.

import type { AttributeTable } from '../../relation/attributes.js';
import {
  attributesFromPlain,
  type PlainAttributes,
  type PlainTable,
  plainFromAttributes,
  plainFromTable,
} from '../../relation/plain.js';
import { type Table, tableFromParts } from '../../relation/table.js';
import { type Spelled, WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';
import type { Tuning } from '../../runtime/tuning.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { ChoiceState } from '../choice.js';
import type { READERS } from '../formats/readers.js';
import type { Reading } from '../formats/reading.js';
import type { ReaderOutput } from '../formats/run-reader.js';
import type { Input } from '../input.js';
import type { LineCounts, Notes } from '../notes.js';
import type { ReadOptions } from '../options.js';
import type { ReadTable } from '../table-shape.js';

/** What a reader finds in an input, and adds to. */
export interface InputState extends Notes {
  lineCounts: LineCounts;
  choice: ChoiceState;
}

export interface ReadRequest {
  format: keyof typeof READERS;
  options: ReadOptions;
  tuning: Tuning;
  isCommand: boolean;
  input: Pick<Input, 'name' | 'innerName' | 'firstLine' | 'isSheet' | 'isWhole' | 'isCut'>;
  headBytes: number;
  /** Set if the source can be read at any place. */
  fileBytes?: number;
  state: InputState;
}

interface PlainOutput {
  words: Spelled;
  edges: PlainTable;
  /** How many of the last segments of those have no direction. */
  undirected: number;
  declared?: PlainTable;
  labels?: PlainTable;
  attributes?: PlainAttributes;
  described: { ids: PlainTable; attributes: PlainAttributes }[];
  leftOut: PlainTable;
  names: PlainTable;
}

export interface ReadAnswer {
  output: PlainOutput;
  state: InputState;
  /** The reading's fields that are numbers, strings or booleans. */
  findings: Partial<Reading>;
  table?: Omit<ReadTable, 'rows'> & { sample: string[][] };
}

export function stateOf({ decisions, warnings, lineCounts, choice }: Input): InputState {
  return { decisions: [...decisions], warnings: [...warnings], lineCounts, choice: choice.state };
}

/** The notes that the input has gained since `sent` are kept: its decoder makes some as it goes. */
export function adoptState(input: Input, state: InputState, sent?: InputState): void {
  for (const notes of ['decisions', 'warnings'] as const)
    input[notes].splice(0, sent?.[notes].length ?? 0, ...state[notes]);
  input.lineCounts.adopt(state.lineCounts);
  input.choice.state = state.choice;
}

export function* plainFromOutput(
  { heap }: Workspace,
  { raw, leftOut, names }: ReaderOutput,
): Jobs<PlainOutput> {
  const plain = (table: Table): PlainTable => plainFromTable(heap, table);
  const described = [];
  for (const { ids, attributes } of raw.described ?? [])
    described.push({ ids: plain(ids), attributes: yield* plainFromAttributes(attributes) });
  return {
    words: yield* raw.words.spell(),
    edges: plain(raw.edges),
    undirected: raw.undirected?.length ?? 0,
    declared: raw.declared && plain(raw.declared),
    labels: raw.labels && plain(raw.labels),
    attributes: raw.attributes && (yield* plainFromAttributes(raw.attributes)),
    described,
    leftOut: plain(leftOut),
    names: plain(names),
  };
}

export function* outputFromPlain(space: Workspace, plain: PlainOutput): Jobs<ReaderOutput> {
  const table = (from: PlainTable): Jobs<Table> =>
    tableFromParts(space.heap, from.segments, from.arity);
  const columns = (from: PlainAttributes): Jobs<AttributeTable> => attributesFromPlain(space, from);
  const edges = yield* table(plain.edges);
  const described = [];
  for (const { ids, attributes } of plain.described)
    described.push({ ids: yield* table(ids), attributes: yield* columns(attributes) });
  const raw = {
    words: yield* WordTable.from(space, plain.words),
    edges,
    undirected: edges.segments.slice(edges.segments.length - plain.undirected),
    declared: plain.declared && (yield* table(plain.declared)),
    labels: plain.labels && (yield* table(plain.labels)),
    attributes: plain.attributes && (yield* columns(plain.attributes)),
    described,
  };
  return { raw, leftOut: yield* table(plain.leftOut), names: yield* table(plain.names) };
}
