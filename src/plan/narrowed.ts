// Plans a pattern whose vertices all have labels. Once its candidates are narrowed, little of the join
// is left. Variables whose candidates differ need no condition to stay apart, and an edge that all
// their candidates have needs no check. So the query falls into parts, whose counts multiply.

import { Fact } from '../kernel/protocol.js';
import { Hypergraph, has, just, membersOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import type { Atom, Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { Statistics } from '../relation/profile.js';
import { rowCount } from '../relation/table.js';
import { Arena } from '../runtime/arena.js';
import { type Jobs, sum } from '../runtime/job.js';
import { arrange, outlineOf } from './arrangement.js';
import { Facts, labelsOf, narrow } from './candidates.js';
import { Constraints, type TwinGroup } from './constraints.js';
import { NARROWING } from './cost.js';
import type { JoinPlan, Step } from './plan.js';
import { markSplit, stepFromNode } from './steps.js';

interface Narrowing {
  isInjective: boolean;
  /** How many matches each answer stands for. */
  multiplicity: bigint;
  lists: boolean;
  /** For tests: is sure, whatever it costs. */
  isForced: boolean;
}

export interface Narrowed {
  term: { coefficient: bigint; plan: JoinPlan };
  /** Whether the general search is not worth asking. */
  isSure: boolean;
}

interface Twins extends TwinGroup {
  set: VariableSet;
}

/** What is left of a query, over relations that are its variables' candidates. */
class Remainder {
  readonly sets = new Map<string, Uint32Array>();
  private readonly names: string[];
  /** The atoms that the candidates do not make sure of. */
  private readonly further: Atom[];
  private readonly query: Query;
  private readonly graph: Hypergraph;

  constructor(
    private readonly whole: Query,
    labels: Atom[],
    private readonly candidates: Uint32Array[],
    private readonly facts: Facts,
    private readonly lists: boolean,
  ) {
    this.names = candidates.map((set) => `Candidates(${whole.variables[candidates.indexOf(set)]})`);
    this.names.forEach((name, variable) => void this.sets.set(name, candidates[variable]));
    const isOpen = (atom: Atom): boolean =>
      atom.relation === EDGES
        ? lists || !facts.areAllLinked(atom.variables[0], atom.variables[1])
        : labels[atom.variables[0]] !== atom;
    const own = this.names.map((relation, variable) => ({ relation, variables: [variable] }));
    this.further = whole.atoms.filter(isOpen);
    this.query = {
      variables: whole.variables,
      head: whole.head,
      atoms: own.concat(this.further),
      negated: whole.negated.filter(({ variables }) =>
        has(facts.of(variables[0], Fact.Adjacent), variables[1]),
      ),
      conditions: whole.conditions.filter(
        ({ left, operator, right }) =>
          operator !== '!=' || has(facts.of(left, Fact.Overlapping), right),
      ),
    };
    this.graph = new Hypergraph(this.query);
  }

  plan(
    database: Database,
    arena: Arena,
    statistics: Statistics,
    multiplicity: bigint,
  ): Narrowed['term'] {
    const { query, graph, facts, lists, sets } = this;
    const twins = lists ? [] : this.twins(statistics, multiplicity);
    const twinsOf = (variable: number): VariableSet =>
      twins.find(({ lightest }) => lightest === variable)?.set ?? 0n;
    let coefficient = multiplicity;
    let all = graph.all;
    for (const { set, lightest, repeats } of twins) {
      coefficient /= repeats;
      all &= ~set | just(lightest);
      facts.note(lightest, Fact.IsLast, 1n);
    }

    const settings = { query, statistics, weights: [], merges: false, credited: [], sets };
    const parts: { root: Step; cost: number }[] = [];
    for (const variable of lists ? [] : membersOf(all)) {
      if (graph.neighbours[variable] & all || !this.isFree(variable)) continue;
      coefficient *= falling(this.candidates[variable].length, sizeOf(twinsOf(variable)) || 1);
      all ^= just(variable);
    }
    for (const variable of membersOf(all)) {
      facts.note(variable, Fact.Joined, graph.joined[variable] & all);
      facts.note(variable, Fact.Tied, graph.neighbours[variable] & all);
    }
    for (const part of graph.components(all)) {
      const cost = arrange(database.space.kernel, arena, facts, part);
      parts.push({
        root: markSplit(stepFromNode(outlineOf(facts, part, twinsOf), settings), lists),
        cost,
      });
    }
    // A part without a match spares those after it.
    parts.sort((left, right) => left.cost - right.cost);
    const roots = coefficient === 0n ? [] : parts.map(({ root }) => root);
    const cost = sum(parts.map((each) => each.cost));
    const { conditions, negated } = query;
    const shown = { ...this.whole, conditions, negated };
    return { coefficient, plan: { operator: 'join', query: shown, roots, cost } };
  }

  /** Whether no atom but its candidates holds a variable. */
  private isFree(variable: number): boolean {
    return !this.further.some(({ variables }) => variables.includes(variable));
  }

  /** Groups of twins that can each be one last step, which they cannot if they are tied to another. */
  private twins(statistics: Statistics, multiplicity: bigint): Twins[] {
    const { graph, query } = this;
    if (this.sets.size === this.names.length) return [];
    const alike = new Map<string, VariableSet>();
    this.names.forEach((name, variable) => {
      const key = `${graph.joined[variable]} ${name}`;
      alike.set(key, (alike.get(key) ?? 0n) | just(variable));
    });
    const sets = [...alike.values()].filter((set) => set & (set - 1n));
    const constraints = sets.length > 0 ? new Constraints(query, statistics, []) : undefined;
    const chosen: Twins[] = [];
    let tied = 0n;
    let left = multiplicity;
    for (const set of sets.sort((a, b) => sizeOf(b) - sizeOf(a))) {
      const group = constraints?.twinGroup(set);
      if (!group || set & tied || left % group.repeats !== 0n) continue;
      // A root's step cannot stand for twins.
      if (!graph.boundary(set) && !this.isFree(group.lightest)) continue;
      chosen.push({ set, ...group });
      tied |= graph.boundary(set);
      left /= group.repeats;
    }
    return chosen;
  }
}

function binaryRelationsOf({ atoms, negated }: Query): Set<string> {
  const binary = atoms.concat(negated).filter(({ variables }) => variables.length > 1);
  return new Set(binary.map(({ relation }) => relation));
}

function falling(base: number, length: number): bigint {
  return length === 0 ? 1n : BigInt(base) * falling(base - 1, length - 1);
}

/** Nothing if a variable has no label, or if narrowing is unlikely to pay. */
export function* planNarrowed(
  database: Database,
  query: Query,
  { isInjective, multiplicity, lists, isForced }: Narrowing,
): Jobs<Narrowed | undefined> {
  const labels = labelsOf(query);
  if (!labels) return undefined;
  const degree = (yield* database.get(EDGES).size()) / database.dictionary.size;
  const isLong = (): boolean =>
    degree * sum(labels.map(({ relation }) => rowCount(database.tableOf(relation)))) >
    NARROWING.shortPass;
  if (labels.length <= NARROWING.fewKinds && !isForced && isLong()) return undefined;
  const statistics = yield* database.statistics(binaryRelationsOf(query));
  const arena = new Arena(database.space.heap);
  try {
    const facts = new Facts(arena, query.variables.length);
    const candidates = yield* narrow(database, arena, facts, { query, labels, isInjective });
    const remainder = new Remainder(query, labels, candidates, facts, lists);
    const term = remainder.plan(database, arena, statistics, multiplicity);
    const isVaried =
      labels.length > NARROWING.fewVariables && remainder.sets.size > NARROWING.fewKinds;
    return { term, isSure: isVaried || isForced || term.plan.cost < NARROWING.quickCost };
  } finally {
    arena.free();
  }
}
