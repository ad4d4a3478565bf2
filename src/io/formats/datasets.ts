// TUDataset numbers its vertices through from 1, and says of each which graph it is in. In OGB the ids
// start again in each graph, and two lists say how many vertices and edges that has.

import { sum } from '../../runtime/job.js';
import { type Dataset, readDataset, type Structure } from '../collections/dataset.js';
import type { Reader } from './reading.js';

/** So many vertices would be a slip in a list of sizes. */
const MOST_VERTICES = 300_000_000;

async function structureOfTu(dataset: Dataset): Promise<Structure> {
  const [indicator, ends] = await Promise.all([
    dataset.numbers('graph_indicator', 1),
    dataset.numbers('A', 2),
  ]);
  const { length: vertices } = indicator;
  // The place of a graph's label is its id, so an id that no vertex has is an empty graph.
  const last = indicator.reduce((most, id) => Math.max(most, id), 0);
  const first = indicator.includes(0) ? 0 : 1;
  if (last > 2 * vertices)
    throw dataset.error(
      'graph_indicator',
      `the graph ${last} is one of far fewer`,
      indicator.indexOf(last),
    );
  for (let at = 0; at < ends.length; at++) {
    if (ends[at] === 0 || ends[at] > vertices)
      throw dataset.error(
        'A',
        `expected a vertex from 1 to ${vertices}, found ${ends[at]}`,
        at >> 1,
      );
    ends[at]--;
    if (at % 2 === 1 && indicator[ends[at]] !== indicator[ends[at - 1]])
      throw dataset.error('A', 'the edge joins two graphs', at >> 1);
  }
  return {
    graphIds: Array.from({ length: last + 1 - first }, (_, graph) => `${first + graph}`),
    graphOf: indicator.map((id) => id - first),
    ids: indicator.map((_, number) => number + 1),
    ends,
    first: 1,
  };
}

async function structureOfOgb(dataset: Dataset): Promise<Structure> {
  const sizes = await dataset.numbers('num-node-list', 1);
  const edges = await dataset.numbers('num-edge-list', 1);
  const ends = await dataset.numbers('edge', 2);
  dataset.checkRows('num-edge-list', edges.length, sizes.length);
  dataset.checkRows('edge', ends.length / 2, sum([...edges]));
  const vertices = sum([...sizes]);
  if (vertices > MOST_VERTICES)
    throw dataset.error('num-node-list', `${vertices} vertices are more than the engine holds`);
  const graphOf = new Uint32Array(vertices);
  const ids = new Uint32Array(vertices);
  for (let graph = 0, number = 0, at = 0; graph < sizes.length; graph++) {
    for (const end = at + 2 * edges[graph]; at < end; at++) {
      if (ends[at] >= sizes[graph])
        throw dataset.error(
          'edge',
          `expected a vertex under ${sizes[graph]}, found ${ends[at]}`,
          at >> 1,
        );
      ends[at] += number;
    }
    for (let id = 0; id < sizes[graph]; id++, number++) {
      graphOf[number] = graph;
      ids[number] = id;
    }
  }
  return {
    graphIds: Array.from(sizes, (_, graph) => `${graph + 1}`),
    graphOf,
    ids,
    ends,
    first: 0,
  };
}

export const readTu: Reader = (reading) =>
  readDataset(reading, 'tu', {
    structure: structureOfTu,
    edge: [
      ['edge_labels', 'label'],
      ['edge_attributes', 'attribute'],
    ],
    vertex: [
      ['node_labels', 'label'],
      ['node_attributes', 'attribute'],
    ],
    graphLabels: 'graph_labels',
  });

export const readOgb: Reader = (reading) =>
  readDataset(reading, 'ogb', {
    structure: structureOfOgb,
    edge: [['edge-feat', 'feature']],
    vertex: [
      ['node-label', 'label'],
      ['node-feat', 'feature'],
    ],
    graphLabels: 'graph-label',
  });
