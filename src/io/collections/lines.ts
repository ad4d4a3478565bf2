// For the formats that give their graphs one after another, line by line.

import { tokensOfEach } from '../../relation/table-builder.js';
import { perform } from '../../runtime/perform.js';
import type { Id } from '../../types.js';
import type { Reading } from '../formats/reading.js';
import { checkTakesCollection } from './numbering.js';

/** Tells a reader which graphs to read. If that is all of them, it numbers their vertices. */
export class GraphsInLines {
  private readonly takesAll: boolean;
  private readonly graphIds: string[] = [];
  private readonly graphOf: number[] = [];
  private readonly ids: Id[] = [];
  private readonly numbers = new Map<Id, number>();

  constructor(private readonly reading: Reading) {
    this.takesAll = reading.input.choice.takeAll();
    if (this.takesAll) checkTakesCollection(reading.options);
    if (this.takesAll) reading.keyOf = (id) => this.numberOf(id);
  }

  get count(): number {
    return this.graphIds.length;
  }

  /** Returns whether the next graph is to be read. */
  start(id = `${this.count + 1}`): boolean {
    this.graphIds.push(id);
    this.numbers.clear();
    return this.takesAll || this.reading.input.choice.takes(this.count - 1);
  }

  /** Declares the vertices from 0 on, before any edge. */
  declare(count: number): void {
    if (this.takesAll) {
      const first = this.ids.length;
      for (let id = 0; id < count; id++) this.add(id);
      this.reading.keyOf = (id) => first + (id as number);
    } else {
      this.reading.declareNumbers(count, count ** 2, 0);
    }
  }

  async finish(): Promise<void> {
    const { reading, graphIds, ids } = this;
    const { space, graph, input, options } = reading;
    if (!this.takesAll) return input.choice.settleGraphs(this.count);
    const finding = tokensOfEach(space, graph.words, ids.length, (at) => ids[at]);
    const graphOf = Uint32Array.from(this.graphOf);
    reading.numbering = { graphIds, graphOf, ids: await perform(space, finding, options) };
  }

  private add(id: Id): number {
    this.graphOf.push(this.count - 1);
    return this.ids.push(id) - 1;
  }

  private numberOf(id: Id): number {
    if (!this.numbers.has(id)) this.numbers.set(id, this.add(id));
    return this.numbers.get(id) as number;
  }
}
