// A part of a pattern that hangs on one vertex, or on the two ends of one edge, only needs to be
// counted once for each vertex or edge of the graph. What is left when such parts are taken off is
// the pattern's core, and they become weights on it.

import {
  boundaryOf,
  componentsOf,
  firstOf,
  just,
  membersOf,
  setOf,
  sizeOf,
  type VariableSet,
} from '../query/hypergraph.js';
import { ANCHOR, LIGHTER, ROOT, SECOND_ROOT } from './basis.js';
import { areAllLinked, markedWith, type Pattern } from './pattern.js';

/** Some vertices outside the core, and the one or two of the core that they hang on. */
export interface HangingPart {
  vertices: number[];
  ends: number[];
}

/** A pattern's links as sets of vertices. */
class Skeleton {
  readonly all: VariableSet;
  private readonly neighbours: VariableSet[];

  constructor({ links }: Pattern) {
    this.all = firstOf(links.length);
    this.neighbours = links.map((row) => setOf([...row.keys()].filter((other) => row[other])));
  }

  components(set: VariableSet): VariableSet[] {
    return componentsOf(this.neighbours, set);
  }

  around(set: VariableSet): VariableSet {
    return boundaryOf(this.neighbours, set);
  }

  /** The first vertex or edge that cuts the set, and leaves parts that `fit`. */
  findCut(
    set: VariableSet,
    fit: (parts: VariableSet[]) => boolean,
  ): [VariableSet, VariableSet[]] | undefined {
    const vertices = membersOf(set);
    const edges = vertices.flatMap((v) =>
      membersOf(this.neighbours[v] & set & firstOf(v)).map((u) => just(u) | just(v)),
    );
    for (const cut of [...vertices.map((vertex) => just(vertex)), ...edges]) {
      const parts = this.components(set & ~cut);
      if (parts.length > 1 && fit(parts)) return [cut, parts];
    }
    return undefined;
  }

  /** The pieces that no vertex or edge cuts. */
  atoms(set: VariableSet): VariableSet[] {
    const [cut, parts] = this.findCut(set, () => true) ?? [0, undefined];
    return parts ? parts.flatMap((part) => this.atoms(part | cut)) : [set];
  }

  /** Takes off all that does not lead from one of the roots to another. */
  holding(roots: VariableSet, set = this.all): VariableSet {
    const found = this.findCut(set, (parts) => parts.some((part) => (part & roots) === 0n));
    if (!found) return set;
    const [cut, parts] = found;
    return this.holding(
      roots,
      parts.reduce((kept, part) => (part & roots ? kept | part : kept), cut),
    );
  }
}

/** The piece that is hardest to count, and among equals the one nearest the middle. */
function hardestAtom(pattern: Pattern, skeleton: Skeleton): VariableSet {
  const isClique = (atom: VariableSet): boolean => areAllLinked(pattern, membersOf(atom));
  const rank = (atom: VariableSet): number =>
    (isClique(atom) ? 0 : 1e4) +
    100 * sizeOf(atom) -
    Math.max(0, ...skeleton.components(skeleton.all & ~atom).map(sizeOf));
  const atom = skeleton
    .atoms(skeleton.all)
    .reduce((best, next) => (rank(next) > rank(best) ? next : best));
  // A clique is counted fastest on its own, so it hangs too if all else hangs at one place.
  const ends = skeleton.around(skeleton.all & ~atom);
  return isClique(atom) && ends !== 0n && sizeOf(ends) <= 2 ? ends : atom;
}

/** The core of a pattern without prohibitions. It holds the vertices that have a mark. */
export function coreOf(pattern: Pattern): number[] {
  const skeleton = new Skeleton(pattern);
  if (skeleton.components(skeleton.all).length > 1) return membersOf(skeleton.all);
  const marked = setOf(markedWith(pattern, ROOT | SECOND_ROOT | ANCHOR | LIGHTER));
  return membersOf(marked ? skeleton.holding(marked) : hardestAtom(pattern, skeleton));
}

export function partsHangingOn(pattern: Pattern, core: readonly number[]): HangingPart[] {
  const skeleton = new Skeleton(pattern);
  return skeleton
    .components(skeleton.all & ~setOf(core))
    .map((part) => ({ vertices: membersOf(part), ends: membersOf(skeleton.around(part)) }));
}
