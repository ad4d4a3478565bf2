// Cypher against DuckDB and Kuzu, and against the count of the nearest pattern.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { peer } from './contenders.js';
import { COUNTS, STATEMENTS } from './cypher-statements.js';
import { TRIGON } from './inputs.js';

export const PEERS = { attributes: 'A folder with larva-synapses.csv.gz and larva-neurons.csv' };

const DRIVER = fileURLToPath(new URL('cypher-peer.js', import.meta.url));

/** All rows on one line, to be compared. */
const rowsIn = (lines) => lines.join(' ');

function secondsIn(summary, phase) {
  const [, time, unit] = summary.match(new RegExp(`${phase} ([\\d.]+) (m?s)`));
  return time / (unit === 'ms' ? 1000 : 1);
}

export function cases(setting) {
  const { inputs, threads } = setting;
  const fileOf = ([folder, name]) => inputs.plain(join(setting[folder], name));
  const tableOf = (given, ends) => {
    const isCsv = given[1].includes('.csv');
    const columns = { ...Object.fromEntries(ends.map((end) => [end, 'INT64'])), ...given[2] };
    return { file: fileOf(given), columns, delimiter: isCsv ? ',' : ' ', header: isCsv };
  };
  /** Kuzu needs a row for each vertex. It gets one beforehand, which is not timed. */
  const withAllVertices = (edges, described) => {
    const columns = described?.columns ?? { id: 'INT64' };
    const rowsOf = ({ file, header }) =>
      readFileSync(file, 'utf8').trim().split(/\r?\n/).slice(+header);
    const file = inputs.cached(`vertices-of-${edges.file.split(/[\\/]/).at(-1)}.csv`, (path) => {
      const empty = ','.repeat(Object.keys(columns).length - 1);
      const ids = rowsOf(edges).flatMap((row) => row.split(edges.delimiter, 2));
      const rows = [...ids.map((id) => id + empty), ...(described ? rowsOf(described) : [])];
      writeFileSync(
        path,
        `${[...new Map(rows.map((row) => [row.split(',')[0], row])).values()].join('\n')}\n`,
      );
    });
    return { file, columns, delimiter: ',', header: false };
  };
  const ours = (args, compares) => ({
    prepare: () => ({
      command: [...TRIGON, ...args(), '--threads', threads],
      read: (stdout, summary) => ({
        count: compares ? rowsIn(stdout.trim().split('\n').slice(1)) : undefined,
        counting: secondsIn(summary, 'index') + secondsIn(summary, 'count'),
      }),
      isOurs: true,
    }),
  });

  const againstPeers = STATEMENTS.map(({ name, edges, vertices, cypher, sql, kuzu = String }) => {
    const rival = (engine, statement) =>
      peer(
        engine,
        () => {
          const tables = {
            edges: tableOf(edges, ['s', 't']),
            vertices: vertices && tableOf(vertices, ['id']),
          };
          if (engine === 'kuzu') tables.vertices = withAllVertices(tables.edges, tables.vertices);
          return [
            process.execPath,
            DRIVER,
            engine,
            setting[engine],
            threads,
            JSON.stringify({ ...tables, statement }),
          ];
        },
        {
          count: (stdout) => rowsIn(stdout.trim().split('\n').slice(0, -1)),
          counting: /seconds (\S+)/,
        },
      );
    const args = () => [
      'cypher',
      fileOf(edges),
      cypher,
      ...(vertices ? ['--vertices', fileOf(vertices)] : []),
    ];
    return {
      name: `Cypher: ${name}`,
      needs: edges[0],
      contenders: {
        Trigon: ours(args, true),
        DuckDB: rival('duckdb', sql),
        Kuzu: rival('kuzu', kuzu(cypher)),
      },
    };
  });

  const againstCount = COUNTS.map(([name, folder, file, match, ...pattern]) => ({
    name: `Cypher's count of ${name} in ${file.split('.')[0]}`,
    needs: folder,
    contenders: {
      'Trigon count': ours(() => ['count', fileOf([folder, file]), '-p', ...pattern]),
      'Trigon cypher': ours(() => [
        'cypher',
        fileOf([folder, file]),
        `MATCH ${match} RETURN count(*)`,
      ]),
    },
  }));
  return [...againstPeers, ...againstCount];
}
