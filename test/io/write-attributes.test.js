import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import { cypher, fromEdges, readGraph } from '../../src/index.js';
import { WRITERS } from '../../src/io/write/writers.js';
import { fetchAttributes } from '../../src/relation/fetch-attributes.js';
import { fromRoot, REFERENCE, scratchFolder, trigon } from '../support/files.js';
import { collect } from '../support/graphs.js';
import { rounds, THOROUGH } from '../support/rounds.js';

const { path, write } = scratchFolder();
const ROWS = write(
  'rows.csv',
  'from,to,zip,rate,note\nx,y,007,-1e-5,=1+1\ny,x,12,2,\ny,z,3,4,<b>\nz,x,4,5,"a ""b"""\nz,z,5,6,loop\nz,u,6,7,tail\n',
);
const NODES = write('nodes.csv', 'id,old\nx,TRUE\ny,false\nu,\n');

const text = fc
  .string({ unit: fc.constantFrom(...'a1 ,&<>"\'\n\té]'), minLength: 1, maxLength: 4 })
  .map((own) => `t${own}t`);
const ASKED = 'MATCH (a)-[r]->(b) RETURN a, b, r.count, r.rate, r.note, a.name ORDER BY r.count';

test.each(['graphml', 'gexf', 'json', 'csv', 'edgelist'])(
  'rows, types and any text survive %s',
  (format) =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(text, { minLength: 3, maxLength: 3 }),
        fc.array(fc.tuple(fc.nat(2), fc.nat(2), text), { minLength: 1 }),
        async (ids, rows) => {
          const edges = rows.map(([a, b, note], at) => [
            ids[a],
            ids[b],
            { count: 2n ** 60n + BigInt(at), rate: at + 0.5, note },
          ]);
          const isList = format === 'csv' || format === 'edgelist';
          const graph = fromEdges(edges, {
            vertices: isList ? undefined : ids.map((id) => ({ id, name: id })),
          });
          await fetchAttributes(graph.relation.attributes, 'all', {});
          const chunks = [];
          for await (const chunk of WRITERS[format](graph.relation, {
            directed: true,
            keepsRows: true,
          }))
            chunks.push(Buffer.from(chunk));
          const back = await readGraph(write(`back.${format}`, Buffer.concat(chunks)));
          const [after, before] = await Promise.all(
            [back, graph].map((each) => collect(cypher(each, ASKED, { onWarning() {} }))),
          );
          expect(after).toEqual(before);
        },
      ),
      rounds(300),
    ),
);

test('convert writes attributes to the older formats only if asked to', () => {
  const convert = (...flags) => trigon(['convert', ROWS, '--to', 'csv', ...flags]);
  expect(convert()).toMatchObject({
    stdout: 'Source,Target\nx,y\ny,z\nz,x\nz,u\n',
    stderr: expect.stringContaining('--attributes keeps them'),
  });
  expect(convert('--attributes')).toMatchObject({
    stdout: `Source,Target,zip,rate,note\nx,y,007,-1e-5,'=1+1\ny,x,12,2,""\ny,z,3,4,<b>\nz,x,4,5,"a ""b"""\nz,z,5,6,loop\nz,u,6,7,tail\n`,
    stderr: expect.stringContaining(`values such as "=1+1" get a ' in front`),
  });
  expect(trigon(['convert', ROWS, '--to', 'graphml']).stdout).toMatch(
    /"zip" attr.type="string".*"rate" attr.type="double".*>&lt;b&gt;</s,
  );
  expect(trigon(['convert', ROWS, '--to', 'gexf', '--no-attributes']).stdout).not.toContain(
    'attvalue',
  );
});

test('graphology imports an extract', () => {
  const graph = Graph.from(
    JSON.parse(
      trigon(['extract', ROWS, '--vertices', NODES, '--core', '2', '--to', 'json']).stdout,
    ),
  );
  expect(graph.mapNodes((id, own) => [id, own])).toEqual([
    ['x', { old: true }],
    ['y', { old: false }],
    ['z', {}],
  ]);
  expect(graph.mapEdges((_, own) => own).slice(0, 2)).toEqual([
    { zip: '007', rate: -1e-5, note: '=1+1' },
    { zip: '12', rate: 2 },
  ]);
});

test('an extract keeps its rows and times in a list and a snapshot, and says what a format loses', () => {
  const events = write('events.txt', '1 2 10\n2 3 20\n3 1 30\n3 1 40\n3 4 50\n');
  expect(trigon(['extract', events, '--truss', '3']).stdout).toBe(
    '# source\ttarget\n1\t2\t10\n2\t3\t20\n3\t1\t30\n3\t1\t40\n',
  );
  for (const name of ['truss.txt', 'truss.trigon']) {
    trigon(['extract', events, '--truss', '3', '-o', path(name)]);
    expect(trigon(['count', path(name), '-p', 'M24']).stdout).toBe('2\n');
  }
  expect(trigon(['extract', events, '--truss', '3', '--to', 'mtx']).stderr).toMatch(
    /attributes are not written; graphml/,
  );
  expect(
    trigon(['extract', ROWS, '--vertices', NODES, '--ego', 'u', '--to', 'csv']).stderr,
  ).toMatch(/attributes of vertices are not written/);
});

test('what XML cannot hold is an error, and leaves no file', () => {
  const { status, stderr } = trigon([
    'convert',
    write('bell.csv', 'from,to,note\nx,y,a\x07b\n'),
    '-o',
    path('bell.graphml'),
  ]);
  expect([status, existsSync(path('bell.graphml'))]).toEqual([1, false]);
  expect(stderr).toMatch(/XML cannot hold the control character/);
});

const PYTHON = ['python3', '/usr/bin/python3'].find(
  (name) => spawnSync(name, ['-c', 'import networkx']).status === 0,
);

const COMPARE = `
import csv, gzip, sys, networkx as nx
edges, vertices, k, written = sys.argv[1:]
rows = list(csv.reader((gzip.open if edges.endswith('.gz') else open)(edges, 'rt')))[1:]
truss = nx.k_truss(nx.Graph((a, b) for a, b, *_ in rows if a != b), int(k))
graph = nx.read_graphml(written) if written.endswith('graphml') else nx.read_gexf(written)
assert set(graph) == set(truss)
assert sorted((a, b, own['type'], own['weight']) for a, b, own in graph.edges(data=True)) == sorted(
    (a, b, kind, int(weight)) for a, b, kind, weight in rows if truss.has_edge(a, b))
header, *described = csv.reader(open(vertices))
for id, *cells in described:
    assert id not in graph or [graph.nodes[id].get(name, '') for name in header[1:]] == cells
print(truss.number_of_edges())`;

describe.runIf(PYTHON || process.env.CI)('NetworkX reads a truss back', () => {
  const inputs = [
    [fromRoot('datasets/synapses.csv'), fromRoot('datasets/neurons.csv'), '4'],
    ...(REFERENCE && THOROUGH
      ? [
          [
            ...['larva-synapses.csv.gz', 'larva-neurons.csv'].map((name) =>
              join(REFERENCE, 'attributes', name),
            ),
            '10',
          ],
        ]
      : []),
  ];
  test.each(inputs.flatMap((input) => ['graphml', 'gexf'].map((format) => [format, ...input])))(
    '%s of %s',
    (format, edges, vertices, k) => {
      const written = path(`truss.${format}`);
      const { stderr } = trigon([
        'extract',
        edges,
        '--vertices',
        vertices,
        '--truss',
        k,
        '--directed',
        '-o',
        written,
      ]);
      const pairs = Number(execFileSync(PYTHON, ['-c', COMPARE, edges, vertices, k, written]));
      expect(pairs).toBeGreaterThan(0);
      expect(stderr).toContain(`${pairs.toLocaleString('en')} edges and`);
    },
  );
});
