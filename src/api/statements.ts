// The library's side of Cypher. It loads with the first statement.

import { throwIfAborted } from '../errors.js';
import type { CypherOptions, ExplainOptions } from '../options.js';
import { valueFromDatum } from '../query/expression/conversions.js';
import type { Statement } from '../query/statement.js';
import { propertiesOfGraphology, propertiesOfRelation, statementFrom } from '../question/cypher.js';
import { closedWhenDropped } from '../question/question.js';
import { answerStatement } from '../question/rows/session.js';
import { rowsIn } from '../question/rows/stages.js';
import type { PropertyGraph } from '../relation/rows/property-graph.js';
import type { GraphologyGraph } from '../types.js';
import { Graph } from './graph.js';

const propertiesOf = (
  graph: Graph | GraphologyGraph,
  statement: Statement,
  options: CypherOptions,
): Promise<PropertyGraph> =>
  graph instanceof Graph
    ? propertiesOfRelation(graph.relation, statement, options)
    : propertiesOfGraphology(graph, statement, options);

export async function* objectsOf(
  graph: Graph | GraphologyGraph,
  text: string,
  options: CypherOptions,
): AsyncGenerator<Record<string, unknown>, void> {
  const statement = statementFrom(text, options);
  const batches = rowsIn(
    answerStatement(statement, await propertiesOf(graph, statement, options), options),
    options,
  );
  for await (const batch of closedWhenDropped(batches)) {
    for (const row of batch) {
      throwIfAborted(options.signal);
      yield Object.fromEntries(statement.names.map((name, at) => [name, valueFromDatum(row[at])]));
    }
  }
}

export async function explainCypher(
  graph: Graph | GraphologyGraph,
  text: string,
  options: CypherOptions & ExplainOptions,
): Promise<string> {
  const statement = statementFrom(text, options);
  const properties = await propertiesOf(graph, statement, options);
  return (await import('../explain/statement.js')).explainStatement(statement, properties, options);
}
