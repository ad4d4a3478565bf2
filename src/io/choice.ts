// A file may hold several graphs, sheets or members. One is read, and a warning says which.

import { option } from '../common/option-names.js';
import { excerpt, TrigonError } from '../errors.js';
import { wayToEach } from './collections/numbering.js';
import type { Notes } from './notes.js';

const MOST_SHOWN = 10;
const ALL = 'all';

/** A choice as plain data, for another thread to go on with. */
export interface ChoiceState {
  wanted: string | undefined;
  path: string;
  others: string[];
}

/** What the `graph` option asks for. `a:2` reaches the second graph of an archive's member `a`. */
export class Choice {
  /** What is left of the option, and the numbers that have been taken on the way here. */
  private wanted: string | undefined;
  private path = '';
  /** The values of the option that would give another than the one that was read unasked. */
  others: string[] = [];

  constructor(
    private readonly input: Notes & { name: string },
    option: string | number | undefined,
  ) {
    this.wanted = option === undefined ? undefined : String(option);
  }

  get state(): ChoiceState {
    const { wanted, path, others } = this;
    return { wanted, path, others };
  }

  set state(state: ChoiceState) {
    Object.assign(this, state);
  }

  get isGiven(): boolean {
    return this.wanted !== undefined;
  }

  get asksForAll(): boolean {
    return this.wanted === ALL;
  }

  /** The same, for a reader that then reads them all. */
  takeAll(): boolean {
    const { asksForAll } = this;
    if (asksForAll) this.wanted = undefined;
    return asksForAll;
  }

  /** Whether to read the one at this index, for a reader that meets them one by one. */
  takes(index: number, name?: string, usual = 0): boolean {
    const { wanted } = this;
    if (wanted === undefined) return index === usual;
    const own = wanted === name ? wanted : wanted.replace(/:\d+$/, '');
    return /^\d+$/.test(own) ? Number(own) === index + 1 : own === name;
  }

  /** Once all are known: returns the index of the one that is read, and says so. */
  settle(noun: string, names: readonly (string | undefined)[], usual = 0): number {
    const { input, wanted } = this;
    const index = names.findIndex((name, at) => this.takes(at, name, usual));
    const label = (at: number): string => `${at + 1}${names[at] ? ` ${excerpt(names[at])}` : ''}`;
    const shown = names.slice(0, MOST_SHOWN).map((_, at) => label(at));
    const list = `${shown.join(', ')}${names.length > MOST_SHOWN ? ', ...' : ''}`;
    if (index < 0) {
      const message = this.asksForAll
        ? `this is no collection, such as TU, OGB, graph6 or t/v/e; for a table, name its ${option('graphColumn')}`
        : `there is no ${noun} ${excerpt(wanted as string)}; the file has ${list}`;
      throw new TrigonError('BAD_ARGUMENT', message, { file: input.name });
    }
    this.wanted = wanted === names[index] ? undefined : wanted?.match(/:(\d+)$/)?.[1];
    if (names.length === 1) return index;
    input.decisions.push(`${noun} ${label(index)} of ${names.length}`);
    if (wanted === undefined) {
      this.others = shown.flatMap((_, at) => (at === index ? [] : `${this.path}${at + 1}`));
      const other = option('graph', `${this.path}${index === 0 ? 2 : 1}`);
      const choices = names.some(Boolean) ? ` (${list})` : '';
      input.warnings.push(
        `read only ${noun} ${index + 1} of ${names.length}${choices}; pick another as in ${other}`,
      );
    }
    this.path += `${index + 1}:`;
    return index;
  }

  /** The same for a reader that knows them all beforehand. A number that is too large may be a name. */
  pick(noun: string, names: readonly (string | undefined)[], usual = 0): number {
    const named = names.indexOf(this.wanted) + 1;
    const isPlace = Number(this.wanted) >= 1 && Number(this.wanted) <= names.length;
    if (this.wanted !== undefined && named > 0 && !isPlace) this.wanted = String(named);
    return this.settle(noun, names, usual);
  }

  /** The same for so many graphs without names. An empty file has nothing to choose from. */
  settleUnnamed(graphs: number): void {
    if (graphs > 0) this.settle('graph', new Array(graphs).fill(undefined));
  }

  /** The same in a format that can be read as a collection. */
  settleGraphs(graphs: number): void {
    const { warnings } = this.input;
    const { length } = warnings;
    this.settleUnnamed(graphs);
    if (warnings.length > length) warnings[length] += `; it is a collection, and ${wayToEach()}`;
  }

  /** The same for a wrapper, which leaves the option to what lies inside if it has nothing else. */
  among(noun: string, names: readonly string[], usual: number): number {
    const isPassedOn = names.length === 1 && this.wanted !== names[0];
    return isPassedOn ? 0 : this.pick(noun, names, usual);
  }

  /** Refuses an option that nothing has taken up, unless it asks for the first. */
  finish(): void {
    if (this.wanted !== undefined) this.settle('graph', [undefined]);
  }
}
