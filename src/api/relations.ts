import { RuleSet } from '../engine/rule-set.js';
import { TrigonError } from '../errors.js';
import { isSource } from '../io/input.js';
import type { TextOptions } from '../io/options.js';
import { openRelationFile, type RelationFile } from '../io/relation-file.js';
import { type CheckedProgram, checkGiven, checkProgram } from '../query/check.js';
import { type Dependency, parseDependencies } from '../query/dependencies.js';
import { parseRules } from '../query/parse.js';
import { termsOf, variablesOf } from '../query/rule.js';
import { Database } from '../relation/database.js';
import { warningsOfLookalikes } from '../relation/odd-ids.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import { tableFromIds, tableFromRows } from '../relation/table-builder.js';
import { Tally } from '../relation/tally.js';
import { WordTable } from '../relation/words.js';
import { perform } from '../runtime/perform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Id, Rows } from '../types.js';

/** The input relations of some rules, by name. */
export type Relations = Readonly<Record<string, Rows>>;

export interface RuleOptions extends TextOptions {
  /** Functional dependencies such as `'R:1->2'`. They are checked against the data. */
  dependencies?: readonly string[];
}

/** @internal */
export interface PreparedRules extends CheckedProgram {
  dependencies: Dependency[];
}

/** @internal */
export function prepareRules(text: string, options: RuleOptions, name?: string): PreparedRules {
  const program = checkProgram(parseRules(text, name));
  return { ...program, dependencies: parseDependencies(options.dependencies ?? [], program) };
}

/** @internal What was read for one relation. */
export interface RelationReport {
  relation: string;
  rows: number;
  file?: RelationFile;
}

/** @internal Reads the given ones of the rules' inputs. Every file's shape is checked first. */
export async function loadRelations(
  program: PreparedRules,
  relations: Relations,
  options: RuleOptions,
  space = new Workspace(),
): Promise<{ ruleSet: RuleSet; reports: RelationReport[]; warnings: string[] }> {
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
    for (const [name, { terms }] of inputs) {
      const rows = relations[name];
      const expected = { subject: `the relation ${name}`, arity: terms.length };
      if (isSource(rows)) {
        files.set(
          name,
          await openRelationFile(space, rows, { ...expected, names: variablesOf(terms) }, options),
        );
      } else {
        tables.set(
          name,
          tableFromRows(space, words, rows as Iterable<Id[]>, { ...expected, isExact: true }),
        );
      }
    }
    for (const [name, file] of files) tables.set(name, await file.read(words));
  } finally {
    for (const file of files.values()) file.close();
  }

  const texts = program.rules
    .flatMap(termsOf)
    .flatMap((term) => ('constant' in term ? term.constant : []));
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
  const valueByText = new Map(texts.map((text, index) => [text, values[index]]));
  return {
    warnings,
    ruleSet: new RuleSet(database, program.rules, valueByText, program.dependencies, options),
    reports: [...tables].map(([relation, table]) => ({
      relation,
      rows: rowCount(table),
      file: files.get(relation),
    })),
  };
}

/** @internal */
export async function ruleSetFrom(
  rules: string,
  relations: Relations,
  options: RuleOptions,
  space?: Workspace,
): Promise<RuleSet> {
  const program = prepareRules(rules, options);
  checkGiven(program, Object.keys(relations ?? {}));
  return (await loadRelations(program, relations ?? {}, options, space)).ruleSet;
}
