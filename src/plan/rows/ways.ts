// Plans the join that binds each match of an arm. Its vertices come first, in a worst-case optimal
// join; or where conditions leave each row a narrow window, one row comes after another.

import {
  type Edge,
  type Element,
  type Expression,
  elementsIn,
  elementsOf,
  type Match,
} from '../../query/expression/expression.js';
import type { Atom, Query } from '../../query/query.js';
import { type Extension, readBy, type Stage } from '../../query/statement.js';
import { type RowIndex, SAME } from '../../relation/rows/row-index.js';
import type { Jobs } from '../../runtime/job.js';
import { uses } from '../../runtime/special-cases.js';
import { ROW_COST } from '../cost.js';
import type { JoinPlan, Weight } from '../plan.js';
import { rootPlan } from '../root.js';
import { costOfChain } from './chain-cost.js';
import type { Line } from './lines.js';
import { Parts } from './parts.js';
import { Checks, Scans } from './schedule.js';
import { endWithSink } from './sink.js';
import { planOpenSteps, withLines } from './steps.js';
import { weightOfRows } from './weights.js';

/** Rows that repeat more are bound after all vertices, lest each repeat the intersections under it. */
const FEW_REPEATS = 2;

/** A chain starts from a vertex that has at most this share of all as candidates. */
const FEW_VERTICES = 0.01;

export type RowWay = 'vertices first' | 'rows first';

/** One arm of a statement, with all that follows it up to the first stage. */
export interface Problem {
  parts: Parts;
  extensions: Extension[];
  /** The conditions that read what an extension binds. */
  later: Expression[];
  stage: Stage;
}

/** A way whose cost is known. Its lines, and the indexes that those need, are made only if it is taken. */
export interface Priced {
  cost: number;
  plan(): Jobs<JoinPlan>;
}

export function problemFor(
  index: RowIndex,
  arm: Match,
  extensions: Extension[],
  stage: Stage,
): Problem {
  const own = elementsOf(arm);
  const isOwn = (condition: Expression): boolean =>
    elementsIn(condition).every((element) => own.includes(element));
  const conditions = [...arm.conditions, ...stage.conditions.filter(isOwn)];
  const later = stage.conditions.filter((condition) => !isOwn(condition));
  return { parts: new Parts(index, { ...arm, conditions }), extensions, later, stage };
}

/** The lines of one way. */
function* scheduleFor({ parts, extensions, later, stage }: Problem) {
  const { index, match } = parts;
  const checks = new Checks(index.packer, index, [...match.conditions, ...later]);
  const scans = yield* Scans.of(parts, checks);
  function* finish(): Jobs<Line[]> {
    for (const extension of extensions) yield* checks.extend(extension);
    yield* endWithSink(checks, stage, index.database.space.tuning);
    return checks.take();
  }
  return { checks, scans, finish };
}

function* shareOf(parts: Parts, vertex: Element): Jobs<number> {
  const { count } = yield* parts.index.select('vertex', parts.measuresOn(vertex));
  return count / (parts.index.graph.vertex.size || 1);
}

/** The first element that leaves another a range with two ends. */
function windowIn({ match }: Parts, { differences }: Scans): Element | undefined {
  const all = elementsOf(match);
  return all.find((first) =>
    all.some(
      (other) => other !== first && differences.seekingOf(other, new Set([first]))?.isWindow,
    ),
  );
}

/** Nothing if it has no window, unless it is `needed`. */
function* rowsFirst(problem: Problem, needed: boolean): Jobs<Priced | undefined> {
  const { parts } = problem;
  const { checks, scans, finish } = yield* scheduleFor(problem);
  const opener = windowIn(parts, scans);
  if (!opener && !needed) return undefined;
  const fewest = yield* scans.nextVertex();
  const isPinned = !opener || (yield* shareOf(parts, fewest as Element)) <= FEW_VERTICES;
  const first = isPinned ? undefined : parts.edges.find(({ row }) => row === opener);
  const root = isPinned ? fewest : (first?.source ?? opener);
  checks.drop(root ? parts.conditionsOn(root) : []);
  yield* checks.bind(...(root ? [root] : []));
  if (first) yield* scans.bindRow(first);
  yield* scans.bindRest();
  const scan = checks.lines.find(({ kind }) => kind === 'scan');
  if (scan?.kind === 'scan') scan.isSplit = true;
  const cost = yield* costOfChain(
    parts.index,
    checks.lines,
    root ? yield* shareOf(parts, root) : 1,
  );
  const relation = root && parts.index.relationOfVertices(parts.measuresOn(root));
  const steps = { plan: { ...rootPlan(root?.name, relation), cost }, open: [0] };
  return { cost, plan: () => withLines(steps, root ? [root] : [], finish) };
}

function* atomOf(parts: Parts, edge: Edge): Jobs<Atom> {
  const variables = [...new Set([edge.source, edge.target])].map((end) =>
    parts.vertices.indexOf(end),
  );
  if (edge.way !== 'stay')
    return { relation: parts.index.relationOfRows(yield* parts.rowsOf(edge)), variables };
  return { relation: variables.length > 1 ? SAME : parts.index.relationOfVertices([]), variables };
}

/** The join of the vertices, whatever rows they have between them. */
function* queryOf(parts: Parts): Jobs<Query> {
  const { vertices, edges, demands, index } = parts;
  const query: Query = {
    variables: vertices.map(({ name }) => name),
    head: [...vertices.keys()],
    atoms: [],
    negated: [],
    conditions: [],
  };
  for (const edge of edges) query.atoms.push(yield* atomOf(parts, edge));
  for (const { edge, isNegated } of demands) {
    const atom = yield* atomOf(parts, edge);
    const [left, right] = atom.variables;
    if (isNegated && atom.relation === SAME) query.conditions.push({ left, operator: '!=', right });
    else query[isNegated ? 'negated' : 'atoms'].push(atom);
  }
  vertices.forEach((vertex, variable) => {
    const measures = parts.measuresOn(vertex);
    if (measures.length > 0 || !query.atoms.some(({ variables }) => variables.includes(variable)))
      query.atoms.push({ relation: index.relationOfVertices(measures), variables: [variable] });
  });
  return query;
}

function* verticesFirst(problem: Problem): Jobs<Priced> {
  const { parts, extensions, later, stage } = problem;
  const { index, vertices } = parts;
  const { checks, scans, finish } = yield* scheduleFor(problem);
  const query = yield* queryOf(parts);
  checks.drop([
    ...vertices.flatMap((vertex) => parts.conditionsOn(vertex)),
    ...parts.demands.map(({ condition }) => condition),
  ]);
  const arms = extensions.flatMap((extension) => extension.arms);
  const read = new Set([
    ...elementsIn(
      ...checks.pending,
      ...later,
      ...readBy(stage),
      ...arms.flatMap(({ conditions }) => conditions),
    ),
    ...arms.flatMap(({ edges }) => edges.flatMap(({ source, target }) => [source, target])),
  ]);

  // An edge whose row nothing reads only weighs its ends by the number of its rows.
  const weights: Weight[] = [];
  const repetitions = new Map<Edge, number>();
  for (const [at, edge] of parts.edges.entries()) {
    if (edge.way === 'stay') continue;
    const rows = yield* parts.rowsOf(edge);
    const repetition = yield* index.repetitionOf(rows);
    if (read.has(edge.row) || (yield* parts.rivalsOf(edge, parts.edges)).length > 0) {
      repetitions.set(edge, repetition);
      read.add(edge.source).add(edge.target);
    } else if (repetition > 1)
      weights.push(weightOfRows(index, rows, [], query.atoms[at].variables));
  }
  scans.left = [...repetitions.keys()];

  const open = query.head.filter((variable) => read.has(vertices[variable]));
  const steps = yield* planOpenSteps(index.database, query, open, weights);
  const cost = [...repetitions.values()].reduce(
    (product, each) => product * each,
    ROW_COST.lines * steps.plan.cost,
  );
  const repeats = (edge: Edge): boolean => (repetitions.get(edge) as number) >= FEW_REPEATS;
  function* linesAfter(vertex: Element, isLast: boolean): Jobs<Line[]> {
    yield* checks.bind(vertex);
    const closed = scans.left.filter(
      ({ source, target }) => checks.bound.has(source) && checks.bound.has(target),
    );
    const due = [
      ...closed.filter((edge) => !repeats(edge)),
      ...(isLast ? closed.filter(repeats) : []),
    ];
    for (const edge of due) yield* scans.bindRow(edge, { seeks: repeats(edge) });
    return isLast ? yield* finish() : checks.take();
  }
  return {
    cost,
    plan: () => withLines({ ...steps, plan: { ...steps.plan, cost } }, vertices, linesAfter),
  };
}

/** Whether some vertex or edge has nothing that it could take. */
export function* isHopeless(parts: Parts): Jobs<boolean> {
  const rows = parts.edges.flatMap(({ row, way }) => (way === 'stay' ? [] : row));
  for (const element of [...parts.vertices, ...rows])
    if ((yield* parts.index.select(element.unit, parts.measuresOn(element))).count === 0)
      return true;
  return false;
}

/** The cheaper way, unless a test has `forced` one. */
export function* cheapestWay(problem: Problem, forced?: RowWay): Jobs<Priced> {
  const { vertices, index } = problem.parts;
  const needed = vertices.length === 0 || forced === 'rows first';
  const isWanted = needed || (!forced && uses(index.database.space.tuning, 'rows-first'));
  const chain = isWanted ? yield* rowsFirst(problem, needed) : undefined;
  if (chain && (needed || chain.cost < ROW_COST.quick)) return chain;
  const join = yield* verticesFirst(problem);
  return chain && chain.cost < join.cost ? chain : join;
}
