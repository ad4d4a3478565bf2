// Reads the inputs of some rules into one database.

import { TrigonError } from '../errors.js';
import type { CheckedProgram } from '../query/check.js';
import { argumentsOf, variablesOf } from '../query/rule.js';
import { Database } from '../relation/database.js';
import { warningsOfLookalikes } from '../relation/odd-ids.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import { tableFromIds, tableFromRows } from '../relation/table-builder.js';
import { Tally } from '../relation/tally.js';
import { WordTable } from '../relation/words.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Relations } from '../types.js';
import { isSource } from './input.js';
import type { TextOptions } from './options.js';
import { openRelationFile, type RelationFile } from './relation-file.js';

/** What was read for one relation. */
export interface RelationReport {
  relation: string;
  rows: number;
  file?: RelationFile;
}

export interface LoadedRelations {
  database: Database;
  /** The value of each constant in the rules, by its text. */
  constants: Map<string, number>;
  reports: RelationReport[];
  warnings: string[];
}

/** Reads the given ones of the rules' inputs. Every file's shape is checked first. */
export async function readRelations(
  program: CheckedProgram,
  relations: Relations,
  options: TextOptions,
  space: Workspace,
): Promise<LoadedRelations> {
  const clash = program.rules.find((rule) => Object.hasOwn(relations, rule.head.relation));
  if (clash) {
    throw new TrigonError(
      'BAD_QUERY',
      `${clash.head.relation} is both given and defined by a rule`,
    );
  }
  const inputs = [...program.inputs].filter(([name]) => Object.hasOwn(relations, name));
  const words = new WordTable(space);
  const files = new Map<string, RelationFile>();
  const tables = new Map<string, Table>();
  try {
    for (const [name, { args }] of inputs) {
      const rows = relations[name];
      const expected = { subject: `the relation ${name}`, arity: args.length };
      if (isSource(rows)) {
        files.set(
          name,
          await openRelationFile(space, rows, { ...expected, names: variablesOf(args) }, options),
        );
      } else {
        const reading = tableFromRows(space, words, rows, { ...expected, isExact: true });
        tables.set(name, await perform(space, reading, options));
      }
    }
    for (const [name, file] of files) tables.set(name, await file.read(words));
  } finally {
    for (const file of files.values()) file.close();
  }

  const texts = program.rules
    .flatMap(argumentsOf)
    .flatMap((argument) => ('constant' in argument ? argument.constant : []));
  const constants = tableFromIds(space, words, texts, 1);
  const tally = await perform(
    space,
    Tally.of(space, words, [...tables.values(), constants]),
    options,
  );
  const warnings = [...files.values()].flatMap(({ name, warnings }) =>
    warnings.map((text) => `${name}: ${text}`),
  );
  warnings.push(...warningsOfLookalikes(space, tally));
  const database = new Database(space, await perform(space, tally.rank(), options));
  for (const [name, table] of tables) database.addTable(name, table);
  const values = constants.segments.flatMap((segment) => [
    ...cellsOf(space.heap, constants, segment),
  ]);
  return {
    warnings,
    database,
    constants: new Map(texts.map((text, index) => [text, values[index]])),
    reports: [...tables].map(([relation, table]) => ({
      relation,
      rows: rowCount(table),
      file: files.get(relation),
    })),
  };
}
