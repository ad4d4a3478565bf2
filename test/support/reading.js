import { count, matches, readGraph } from '../../src/index.js';
import { collect } from './graphs.js';

export async function* streamOf(contents) {
  yield Buffer.from(contents);
}

export const read = (contents, options) => readGraph(streamOf(contents), options);

/** Vertices, edges and triangles, and then any warnings. */
export async function outcomeOf(contents, options) {
  const graph = await read(contents, options);
  return [graph.vertices, graph.edges, Number(await count(graph)), ...graph.warnings];
}

export const arcsOf = async (graph) =>
  (await collect(matches(graph, 'a->b'))).map((arc) => arc.join(' ')).sort();
