import { suggestion } from '../common/suggest.js';
import { MAX_VARIABLES } from './hypergraph.js';
import {
  type Argument,
  argumentsOf,
  calculationsIn,
  describeArgument,
  isAnonymous,
  keysOf,
  type Literal,
  type Program,
  type Rule,
  ruleError,
  variablesOf,
} from './rule.js';

function checkSafety({ source }: Program, rule: Rule): void {
  const bound = new Set(rule.atoms.flatMap((atom) => variablesOf(atom.args)));
  const isBound = (argument: Argument): boolean =>
    'constant' in argument || bound.has(argument.variable);
  // `x = y` binds either side through the other, possibly along a chain.
  for (const _ of rule.comparisons) {
    for (const { left, operator, right } of rule.comparisons) {
      if (operator !== '=' || !(isBound(left) || isBound(right))) continue;
      for (const variable of variablesOf([left, right])) bound.add(variable);
    }
  }
  const wildcards = new Set(rule.negated.flatMap((atom) => atom.args.filter(isAnonymous)));
  const read = [
    ...argumentsOf({ ...rule, head: { ...rule.head, args: keysOf(rule) } }),
    ...calculationsIn(rule).flatMap(({ variables }) => variables),
  ];
  const unsafe = read.find((argument) => !isBound(argument) && !wildcards.has(argument));
  if (unsafe) {
    const message = `the variable ${describeArgument(unsafe)} is unsafe: it is in no positive atom`;
    throw ruleError(source, unsafe.at, message);
  }
  const constants = rule.head.args.filter((argument) => 'constant' in argument);
  if (bound.size + constants.length > MAX_VARIABLES) {
    throw ruleError(source, rule.head.at, `a rule may have at most ${MAX_VARIABLES} variables`);
  }
}

/** The rules that the answer depends on, in order. */
function neededRules({ rules }: Program): Rule[] {
  const needed = new Set([rules[rules.length - 1].head.relation]);
  const kept = rules.toReversed().filter((rule) => {
    if (!needed.has(rule.head.relation)) return false;
    for (const { relation } of [...rule.atoms, ...rule.negated]) needed.add(relation);
    return true;
  });
  return kept.reverse();
}

/** A program that has been checked, without the rules that its answer does not need. */
export interface CheckedProgram extends Program {
  /** The relations that no rule defines, each with its first use. */
  inputs: Map<string, Literal>;
}

/** Names the first unsafe variable, wrong arity or recursion. */
export function checkProgram(program: Program): CheckedProgram {
  const { source, rules } = program;
  const lastDefinition = new Map(rules.map((rule, index) => [rule.head.relation, index]));
  const firstUse = new Map<string, Literal>();
  rules.forEach((rule, index) => {
    for (const literal of [rule.head, ...rule.atoms, ...rule.negated]) {
      const { relation, args, at } = literal;
      const arity = (firstUse.get(relation) ?? literal).args.length;
      if (!firstUse.has(relation)) firstUse.set(relation, literal);
      if (args.length !== arity) {
        throw ruleError(
          source,
          at,
          `${relation} has arity ${args.length} here, but ${arity} before`,
        );
      }
      if (literal !== rule.head && (lastDefinition.get(relation) ?? -1) >= index) {
        const message = `${relation} is used before its last rule; recursion is not supported`;
        throw ruleError(source, at, message);
      }
      if (arity === 0 && !lastDefinition.has(relation)) {
        throw ruleError(source, at, `the input relation ${relation} needs at least one column`);
      }
    }
    checkSafety(program, rule);
  });
  const needed = neededRules(program);
  const used = needed.flatMap((rule) => [...rule.atoms, ...rule.negated]).toReversed();
  const inputs = used.filter(({ relation }) => !lastDefinition.has(relation));
  return {
    source,
    rules: needed,
    inputs: new Map(inputs.map((literal) => [literal.relation, literal] as const).reverse()),
  };
}

/** Names the first input relation that is not among the given ones. */
export function checkGiven({ source, inputs }: CheckedProgram, given: string[], hint = ''): void {
  for (const [name, { at }] of inputs) {
    if (given.includes(name)) continue;
    throw ruleError(source, at, `unknown relation ${name}${suggestion(name, given) || hint}`);
  }
}
