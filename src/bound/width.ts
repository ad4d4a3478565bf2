// Fractional hypertree width. Binding a variable of a connected set makes a bag of that variable
// and the set's boundary, and leaves smaller connected sets. Every decomposition arises so.

import { type Hypergraph, just, membersOf, type VariableSet } from '../query/hypergraph.js';
import { cheapestCover } from './cover.js';

/** Up to this many variables the width is exact. Beyond, a greedy elimination bounds it. */
export const MAX_EXACT_VARIABLES = 10;

const TOLERANCE = 1e-6;

/** Says which variables of a connected set may be bound next, in a plan that starts at `root`. */
export type Admissible = (component: VariableSet, root: number) => number[];

export class Widths {
  private readonly ofBags = new Map<VariableSet, number>();
  private readonly ofComponents = new Map<VariableSet, number>();

  constructor(private readonly graph: Hypergraph) {}

  /** The fractional edge cover number ρ* of a set of variables. */
  ofBag(bag: VariableSet): number {
    const { edges } = this.graph;
    let width = this.ofBags.get(bag);
    if (width === undefined) {
      width = edges.some((edge) => (bag & ~edge) === 0n) ? 1 : cheapestCover(bag, edges).cost;
      this.ofBags.set(bag, width);
    }
    return width;
  }

  /** The query's fractional hypertree width, or for a large one an upper bound on it. */
  ofQuery(): number {
    const { graph } = this;
    const follow = (component: VariableSet, next: Admissible, root: number): number => {
      const [variable] = next(component, root);
      const parts = graph.components(component & ~just(variable));
      const bag = graph.boundary(component) | just(variable);
      return Math.max(this.ofBag(bag), ...parts.map((part) => follow(part, next, root)));
    };
    const parts = graph.components(graph.all);
    return Math.max(
      ...parts.map((part) => follow(part, this.admissible(part), membersOf(part)[0])),
    );
  }

  /** The choices that keep the width least, within a connected set. */
  admissible(whole: VariableSet): Admissible {
    if (membersOf(whole).length > MAX_EXACT_VARIABLES) {
      const orders = new Map<number, number[]>();
      return (component, root) => {
        const order = orders.get(root) ?? this.greedyOrder(whole, root);
        orders.set(root, order);
        return order.filter((variable) => component & just(variable)).slice(0, 1);
      };
    }
    const limit = this.least(whole) + TOLERANCE;
    return (component) =>
      membersOf(component).filter((variable) => this.after(component, variable, limit) <= limit);
  }

  private least(component: VariableSet): number {
    let best = this.ofComponents.get(component);
    if (best === undefined) {
      best = Infinity;
      for (const variable of membersOf(component)) {
        if (best > 1) best = Math.min(best, this.after(component, variable, best));
      }
      this.ofComponents.set(component, best);
    }
    return best;
  }

  /** The least width once `variable` is bound first, or anything above `limit` if it is that. */
  private after(component: VariableSet, variable: number, limit: number): number {
    const { graph } = this;
    let width = this.ofBag(graph.boundary(component) | just(variable));
    for (const part of graph.components(component & ~just(variable))) {
      if (width <= limit) width = Math.max(width, this.least(part));
    }
    return width;
  }

  /** Eliminates the variable with the narrowest bag, again and again. Acyclic queries get 1. */
  private greedyOrder(whole: VariableSet, root: number): number[] {
    const neighbours = [...this.graph.neighbours];
    const eliminated: number[] = [];
    for (let left = whole; left !== just(root); ) {
      const bagOf = (variable: number): VariableSet =>
        (neighbours[variable] & left) | just(variable);
      const score = (variable: number): number =>
        this.ofBag(bagOf(variable)) + membersOf(bagOf(variable)).length / 1000;
      const next = membersOf(left & ~just(root)).reduce((best, variable) =>
        score(variable) < score(best) ? variable : best,
      );
      const bag = bagOf(next);
      for (const member of membersOf(bag)) neighbours[member] |= bag;
      eliminated.push(next);
      left &= ~just(next);
    }
    return [root, ...eliminated.reverse()];
  }
}
