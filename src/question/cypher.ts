// Turns a Cypher statement and a graph into what a session answers.

import { warn } from '../common/warn.js';
import { compileCypher } from '../cypher/compile.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { CypherOptions, RunOptions } from '../options.js';
import { datumFromValue } from '../query/expression/conversions.js';
import type { Datum } from '../query/expression/datum.js';
import type { Statement } from '../query/statement.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { hasAllRows } from '../relation/events/rows.js';
import { fetchAttributes } from '../relation/fetch-attributes.js';
import { workspaceFor } from '../relation/from-graphology.js';
import { attributesBehind, propertyGraphOf } from '../relation/rows/from-attributes.js';
import { propertyGraphFromGraphology } from '../relation/rows/from-graphology.js';
import type { PropertyGraph } from '../relation/rows/property-graph.js';
import { threadCount } from '../runtime/budget.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import type { GraphologyGraph } from '../types.js';
import { type GraphInput, type Loaded, loadGraph } from './load.js';
import { propertiesReadBy, slipsIn } from './rows/examine.js';

export function statementFrom(
  text: string,
  { parameters = {}, maxMemory, threads }: CypherOptions,
): Statement {
  threadCount({ threads });
  if (maxMemory !== undefined) checkInteger('maxMemory', maxMemory, 1, Number.MAX_SAFE_INTEGER);
  const data = datumFromValue(parameters);
  if (!(data instanceof Map))
    throw new TrigonError(
      'BAD_ARGUMENT',
      'parameters must be an object with a value for each name',
    );
  return compileCypher(text, data as Map<string, Datum>);
}

async function examined(
  graph: PropertyGraph,
  statement: Statement,
  options: RunOptions,
): Promise<PropertyGraph> {
  for (const slip of await perform(graph.simple.database.space, slipsIn(statement, graph), options))
    warn(options, slip);
  return graph;
}

/** Fetches the attributes that were passed over when the graph was made. */
export async function propertiesOfRelation(
  graph: EdgeRelation,
  statement: Statement,
  options: RunOptions,
): Promise<PropertyGraph> {
  const { space } = graph.database;
  const { threads, signal, onProgress } = options;
  const run = { threads, signal, onProgress };
  const wanted = propertiesReadBy(statement);
  const isWhole = await perform(space, hasAllRows(graph, { withLoops: true }), run);
  await fetchAttributes(graph.attributes, isWhole ? attributesBehind(wanted) : 'all', run);
  return examined(await perform(space, propertyGraphOf(graph, wanted), run), statement, options);
}

export async function propertiesOfGraphology(
  graph: GraphologyGraph,
  statement: Statement,
  options: CypherOptions,
): Promise<PropertyGraph> {
  const space = workspaceFor(graph);
  const copying = propertyGraphFromGraphology(
    space,
    graph,
    propertiesReadBy(statement),
    options.labelAttribute,
  );
  return examined(await perform(space, copying, options), statement, options);
}

/** Keeps no more of a file than the statement reads. */
export async function loadForStatement(
  input: GraphInput,
  statement: Statement,
  options: RunOptions,
): Promise<Loaded<PropertyGraph>> {
  const wanted = propertiesReadBy(statement);
  const keeping = {
    edgeAttributes: attributesBehind(wanted),
    vertexAttributes: wanted.vertex,
    keepsRows: true,
  };
  const loaded = await loadGraph(input, { ...keeping, ...options });
  const { space } = loaded.graph.database;
  const start = now();
  const graph = await perform(space, propertyGraphOf(loaded.graph, wanted, loaded.name), options);
  await examined(graph, statement, options);
  loaded.origin.seconds.load += (now() - start) / 1000;
  return {
    ...loaded,
    size: { ...loaded.size, relationships: graph.edge.size },
    graph,
  };
}
