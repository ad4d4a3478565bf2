// Answers a statement in DuckDB or Kuzu: node cypher-peer.js ENGINE FOLDER THREADS TASK_JSON
// FOLDER has the engine in its node_modules. It prints the rows, and the seconds of the statement alone.

import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const [engine, folder, threads, json] = process.argv.slice(2);
const load = createRequire(join(resolve(folder), 'package.json'));
const { edges, vertices, statement } = JSON.parse(json);

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const typed = (columns, between) => Object.entries(columns).map((column) => column.join(between));

async function prepareDuckDb() {
  const database = await load('@duckdb/node-api').DuckDBInstance.create(':memory:', { threads });
  const connection = await database.connect();
  for (const [name, table] of Object.entries({ e: edges, v: vertices })) {
    if (!table) continue;
    const { file, columns, delimiter, header } = table;
    await connection.run(
      `CREATE TABLE ${name} AS FROM read_csv(${quoted(file)}, delim='${delimiter}', header=${header}, columns={${typed(columns, ': ')}})`,
    );
  }
  return async () => (await connection.runAndReadAll(statement)).getRows();
}

async function prepareKuzu() {
  const { Database, Connection } = load('kuzu');
  const connection = new Connection(new Database(':memory:', 4 * 2 ** 30), Number(threads));
  const copy = (name, { file, delimiter, header }) =>
    connection.query(
      `COPY ${name} FROM ${quoted(file)} (file_format='csv', delim='${delimiter}', header=${header})`,
    );
  await connection.query(`CREATE NODE TABLE V(${typed(vertices.columns, ' ')}, PRIMARY KEY(id))`);
  await connection.query(
    `CREATE REL TABLE E(${['FROM V TO V', ...typed(edges.columns, ' ').slice(2)]})`,
  );
  await copy('V', vertices);
  await copy('E', edges);
  return async () => (await (await connection.query(statement)).getAll()).map(Object.values);
}

const answer = await (engine === 'duckdb' ? prepareDuckDb() : prepareKuzu());
const start = performance.now();
try {
  const rows = await answer();
  console.log(`${rows.join('\n')}\nseconds ${(performance.now() - start) / 1000}`);
} catch (error) {
  if (!/memory/i.test(error.message)) throw error;
  // The status of a time limit, as which running out of memory counts.
  process.exit(124);
}
process.exit();
