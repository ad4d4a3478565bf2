// The results of the command `cliques` on a collection.

import { typeOfIds } from '../io/write/contents.js';
import {
  type Batch,
  batchFromRows,
  type Cell,
  type ResultColumn,
  type ResultTable,
  tableFromRows,
} from '../io/write/table.js';
import { cliquesIn, listCliques } from '../question/cliques.js';
import {
  checkCliquesOfGraphs,
  cliquesByGraph,
  cliquesPerVertexInGraphs,
} from '../question/collection/answers.js';
import { graphsIn, type Union } from '../question/collection/union.js';
import { timed } from '../question/timing.js';
import { type Asked, describeCliques, SIZE_COLUMNS, summarize } from './cliques.js';
import { countsNamed, graphKey, printTable, printUnits, type Style } from './columns.js';

/** Has a row for each vertex of each clique, with the clique's number within its graph. */
function listingOf(
  { request, terminal }: Asked,
  union: Union,
  key: ResultColumn,
  limit = Infinity,
): ResultTable {
  const { graphIds, ids } = union.collection;
  checkCliquesOfGraphs(request);
  async function* batches(): AsyncGenerator<Batch> {
    let left = limit;
    for await (const [graph, quietly, index] of graphsIn(union, terminal.runOptions)) {
      let number = 0;
      for await (const batch of listCliques(graph, request, { ...quietly, limit: left })) {
        const rows = [...cliquesIn(batch)].flatMap((clique) => {
          number++;
          return Array.from(clique, (vertex): Cell[] => [
            graphIds[index],
            number,
            graph.database.dictionary.idOf(vertex),
          ]);
        });
        yield batchFromRows(rows, 3);
      }
      left -= number;
      if (left === 0) return;
    }
  }
  const type = typeOfIds(ids, union.graph.database.space.heap);
  return {
    columns: [key, { name: 'clique', type: 'long' }, { name: 'vertex', type }],
    batches: batches(),
  };
}

export async function printCliquesOfGraphs(
  asked: Asked,
  { mode, limit, ...style }: Style & { mode?: string; limit?: number },
): Promise<void> {
  const { loaded, request, terminal } = asked;
  const { runOptions } = terminal;
  const union = { graph: loaded.graph, collection: loaded.origin.collection } as Union;
  const key = graphKey(union.collection, (row) => row, false);
  const [, seconds] = await timed(loaded.graph.database.space, loaded.origin.seconds, async () => {
    if (mode === 'list') return printTable(terminal, listingOf(asked, union, key, limit), style);
    if (mode === 'per') {
      const counts = await cliquesPerVertexInGraphs(union, request, runOptions);
      return printUnits(terminal, loaded, 'vertex', [countsNamed('count', counts)], style);
    }
    const all = await cliquesByGraph(union, request, runOptions);
    const rows = all.flatMap((sizes, graph) =>
      [...sizes].map((row) => [key.cellAt(graph), ...row]),
    );
    return printTable(terminal, tableFromRows([key, ...SIZE_COLUMNS], rows), style);
  });
  summarize(asked, `${describeCliques(request)} in each graph`, seconds);
}
