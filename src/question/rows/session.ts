// Answers a statement: each arm takes its cheapest way, and their matches pass through the stages.

import type { RunOptions } from '../../options.js';
import { type Factoring, factoringOf } from '../../pattern/rows/factoring.js';
import type { JoinPlan } from '../../plan/plan.js';
import { wantedBy } from '../../plan/rows/sink.js';
import { cheapestWay, isHopeless, problemFor, type RowWay } from '../../plan/rows/ways.js';
import type { Row } from '../../query/expression/evaluate.js';
import type { Match } from '../../query/expression/expression.js';
import type { Grouping, Stage, Statement } from '../../query/statement.js';
import { Packer } from '../../relation/rows/packer.js';
import type { PropertyGraph } from '../../relation/rows/property-graph.js';
import { RowIndex } from '../../relation/rows/row-index.js';
import { Arena } from '../../runtime/arena.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { uses } from '../../runtime/special-cases.js';
import type { Workspace } from '../../runtime/workspace.js';
import { explained } from './errors.js';
import { groupsOf } from './factored.js';
import { type Counted, type Gathered, keeperFor } from './groups.js';
import { type JoinContext, matchesOf } from './matching.js';
import { type Batches, throughStages } from './stages.js';

/** So few counts are made without a look at what binding the matches would cost. */
const FEW_COUNTS = 3;

export interface StatementOptions extends RunOptions {
  maxMemory?: number;
  /** Set by tests, to reach the ways that would not be picked. */
  forced?: { way?: RowWay | 'factored' };
}

/** Whether the groups with the most matches come first. */
function ranksByMatches({ grouping, items, order: [first] }: Stage): boolean {
  const key = first?.isDescending ? items[first.item] : undefined;
  return key?.kind === 'slot' && grouping?.aggregates[key.index]?.operands.length === 0;
}

/** The memory of one statement over a graph. Close it when done. */
export class Session implements JoinContext {
  readonly packer: Packer;
  readonly index: RowIndex;
  readonly last: number;
  private readonly own: Workspace;
  private readonly space: Workspace;
  /** Where groups are ranked by their matches: how many the last that is wanted has so far. */
  private leastMatches = 0n;

  constructor(
    readonly statement: Statement,
    graph: PropertyGraph,
    private readonly options: StatementOptions,
  ) {
    this.space = graph.simple.database.space;
    this.own = this.space.annex();
    this.packer = new Packer(new Arena(this.own.heap), { vertex: graph.vertex, edge: graph.edge });
    this.index = new RowIndex(graph, this.packer, this.own);
    this.last = this.own.heap.allocateZeroed(4);
  }

  get database() {
    return this.index.database;
  }

  close(): void {
    this.index.release();
    this.space.heap.freeAnnex(this.own.heap);
  }

  /** Nothing if the arm plainly has no match. */
  *plan(arm: Match): Jobs<Factoring | JoinPlan | undefined> {
    const {
      arms,
      extensions,
      stages: [stage],
    } = this.statement;
    const problem = problemFor(this.index, arm, extensions, stage);
    if (yield* isHopeless(problem.parts)) return undefined;
    const { way } = this.options.forced ?? {};
    const mayFactor =
      extensions.length === 0 &&
      wantedBy(stage) === Infinity &&
      (way ? way === 'factored' : uses(this.space.tuning, 'factoring'));
    const factoring =
      mayFactor && stage.grouping
        ? yield* factoringOf(problem.parts, stage.grouping, arms.length === 1)
        : undefined;
    if (factoring && (way || factoring.counts <= FEW_COUNTS)) return factoring;
    const binding = yield* cheapestWay(problem, way === 'factored' ? undefined : way);
    return factoring && factoring.cost < binding.cost ? factoring : yield* binding.plan();
  }

  rows(): Batches<Counted> {
    const { statement, options, space } = this;
    return throughStages(statement.stages, this.matches(), {
      ...options,
      space,
      keep: keeperFor(options.maxMemory),
      onLast: (keys) => this.noteLast(keys),
    });
  }

  private noteLast(keys: Row): void {
    const { statement, space, packer, own, last } = this;
    const [stage] = statement.stages;
    if (!stage.grouping)
      Atomics.store(own.heap.cells(last, 1), 0, own.heap.allocateCells(packer.cellsOf(keys)));
    else if (ranksByMatches(stage) && uses(space.tuning, 'cutoff'))
      this.leastMatches = keys[0] as bigint;
  }

  private async *matches(): Batches<Counted | Gathered> {
    const { statement, options } = this;
    const [stage] = statement.stages;
    for (const arm of statement.arms) {
      const plan = await perform(this.space, this.plan(arm), options);
      if (plan && 'tallies' in plan)
        yield* groupsOf(
          this.index,
          plan,
          stage.grouping as Grouping,
          options,
          () => this.leastMatches,
        );
      else if (plan) yield* matchesOf(this, plan, stage, options);
    }
  }
}

export async function* answerStatement(
  statement: Statement,
  graph: PropertyGraph,
  options: StatementOptions,
): AsyncGenerator<Counted[], void> {
  const session = new Session(statement, graph, options);
  try {
    yield* session.rows();
  } catch (error) {
    throw explained(error, statement.source);
  } finally {
    session.close();
  }
}
