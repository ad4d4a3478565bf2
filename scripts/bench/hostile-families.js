// Graphs on which a careless plan takes quadratic time. Each has an edge list for any number of
// spokes, and so few edges among them that every pattern of up to five vertices has a linear plan.

import { seededRandom } from './inputs.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const clique = (hubs) => upTo(hubs).flatMap((v) => upTo(v).map((u) => [u, v]));

/** `isJoined` says which hubs each spoke has. */
const spokesOf = (hubs, spokes, isJoined = () => true) =>
  upTo(spokes).flatMap((spoke) =>
    upTo(hubs).flatMap((hub) => (isJoined(hub, spoke) ? [[hub, hubs + spoke]] : [])),
  );

function randomEdges(hubs, spokes) {
  const random = seededRandom(1);
  const spoke = () => hubs + Math.floor(random() * spokes);
  return upTo(spokes).map(() => [spoke(), spoke()]);
}

function hubFamily(hubs, isLinked, isRandom) {
  const name = [
    hubs === 1 ? '1 hub' : `${hubs} hubs`,
    ...(isLinked ? ['linked'] : []),
    ...(isRandom ? ['random edges'] : []),
  ].join(', ');
  const edges = (spokes) => [
    ...(isLinked ? clique(hubs) : []),
    ...spokesOf(hubs, spokes),
    ...(isRandom ? randomEdges(hubs, spokes) : []),
  ];
  return [name, edges];
}

/** The survey's instance of n relations, as the pairs in its tuples: a spoke has all hubs but one. */
const surveyInstance = (hubs) => (spokes) => [
  ...clique(hubs),
  ...spokesOf(hubs, spokes, (hub, spoke) => hub !== spoke % hubs),
];

export const FAMILIES = Object.fromEntries([
  ...[1, 2, 3].flatMap((hubs) =>
    (hubs > 1 ? [false, true] : [false]).flatMap((isLinked) =>
      [false, true].map((isRandom) => hubFamily(hubs, isLinked, isRandom)),
    ),
  ),
  ['skew triangle', surveyInstance(3)],
  ['Loomis-Whitney', surveyInstance(4)],
]);

export const GRAPHLETS = upTo(29).map((index) => `G${index + 1}`);

async function firstMatch(trigon, graph, pattern, options) {
  for await (const _ of trigon.matches(graph, pattern, { ...options, limit: 1 }));
}

export const QUESTIONS = {
  total: (trigon, graph, pattern, options) => trigon.count(graph, pattern, options),
  induced: (trigon, graph, pattern, options) =>
    trigon.count(graph, pattern, { ...options, induced: true }),
  'per vertex': (trigon, graph, pattern, options) => trigon.countPerVertex(graph, pattern, options),
  'first match': firstMatch,
  'first induced match': (trigon, graph, pattern, options) =>
    firstMatch(trigon, graph, pattern, { ...options, induced: true }),
};

/** The values that the joins of one question read, by the kernel's own count. */
export async function workOf(trigon, graph, question, pattern, signal) {
  const { workers } = graph.relation.database.space;
  const before = workers.work;
  await QUESTIONS[question](trigon, graph, pattern, { threads: 1, signal });
  return workers.work - before;
}

export const MOST_GROWTH = 15;

/** A few passes over the data. The planner does not look for a plan that beats this. */
const LEAST_WORK_AN_EDGE = 100;

/** Luck may bring a first match at once. What is sure is only that it takes no more than a count. */
const COUNT_BEHIND = { 'first match': 'total', 'first induced match': 'induced' };

/** The work on the smaller graph that the larger one's is held against. */
export async function baseOf(trigon, graph, question, pattern) {
  let base = LEAST_WORK_AN_EDGE * graph.edges;
  for (const asked of [question, COUNT_BEHIND[question]].filter(Boolean))
    base = Math.max(base, await workOf(trigon, graph, asked, pattern));
  return base;
}
