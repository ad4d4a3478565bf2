// What the names of a statement stand for at one place in it.

import { suggestion } from '../common/suggest.js';
import type { Element, Expression } from '../query/expression/expression.js';
import type { Unit } from '../types.js';
import type { Tokens } from './tokens.js';

/** The name of a relationship whose length varies may be given, but not read. */
export const RELATIONSHIP_LIST = 'list of relationships';

export type Meaning = Expression | typeof RELATIONSHIP_LIST;

export class Scope {
  meanings = new Map<string, Meaning>();
  /** The elements that an optional part has bound. */
  readonly nullable = new Set<Element>();
  private readonly taken = new Set<string>();

  constructor(private readonly tokens: Tokens) {}

  /** A name that nothing else in the statement has, for explanations. */
  freshName(wanted = '_'): string {
    const plain = /^[\p{L}_]\w*$/u.test(wanted) ? wanted : JSON.stringify(wanted);
    let name = plain === '_' ? '_1' : plain;
    for (let number = 2; this.taken.has(name); number++) name = `${plain}${number}`;
    this.taken.add(name);
    return name;
  }

  /** Without a name, nothing can refer to it. */
  declare(unit: Unit, name?: string): Element {
    const element: Element = { kind: 'element', name: this.freshName(name), unit };
    if (name !== undefined) this.meanings.set(name, element);
    return element;
  }

  read(name: string, at: number): Expression {
    const meaning = this.meanings.get(name);
    if (meaning === RELATIONSHIP_LIST)
      throw this.tokens.refusal(`reading ${name}, the relationships of a varying length,`, at);
    if (meaning) return meaning;
    const hint = suggestion(name, this.meanings.keys());
    throw this.tokens.error(`the variable ${name} is not defined here${hint}`, at);
  }

  /** Forgets afterwards what `read` has declared. */
  nested<Result>(read: () => Result): Result {
    const outer = this.meanings;
    this.meanings = new Map(outer);
    const result = read();
    this.meanings = outer;
    return result;
  }
}
