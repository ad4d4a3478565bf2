import { parseArgs } from 'node:util';
import { suggestion } from '../common/suggest.js';
import { excerpt, TrigonError } from '../errors.js';
import type { Command, Flag } from './command.js';

type Refuse = (message: string) => TrigonError;

export function usageError(message: string, helpCommand: string): TrigonError {
  return new TrigonError('BAD_ARGUMENT', `${message} (see ${helpCommand} --help)`);
}

/** Node splits the words; what they may be is checked here, for messages of our own. */
function tokensOf({ flags }: Command, args: string[]) {
  const options = Object.entries(flags).map(([name, { type, alias }]) => [
    name,
    { type: type === 'boolean' ? type : 'string', ...(alias && { short: alias }) },
  ]);
  return parseArgs({ args, options: Object.fromEntries(options), strict: false, tokens: true })
    .tokens;
}

function readValue(name: string, flag: Flag, text: string | undefined, refuse: Refuse): unknown {
  if (flag.type === 'boolean') {
    if (text === undefined || text === 'true' || text === 'false') return text !== 'false';
    throw refuse(`--${name} takes no value`);
  }
  if (text === undefined || /^--?[a-z]/i.test(text)) throw refuse(`--${name} needs a value`);
  if (flag.choices && !flag.choices.includes(text)) {
    throw refuse(`--${name} cannot be ${excerpt(text)}; it takes ${flag.choices.join(', ')}`);
  }
  if (flag.type !== 'number') return text;
  if (text.trim() !== '' && !Number.isNaN(Number(text))) return Number(text);
  throw refuse(`--${name} must be a number, not ${excerpt(text)}`);
}

/** Parses one command's arguments, or returns nothing if they ask for help. */
export function parseArguments(
  commandName: string,
  command: Command,
  args: string[],
): { operands: string[]; flags: Record<string, unknown> } | undefined {
  const refuse: Refuse = (message) => usageError(message, `trigon ${commandName}`);
  const declared = new Map(Object.entries(command.flags));
  const tokens = tokensOf(command, args);
  const options = tokens.filter((token) => token.kind === 'option');
  if (options.some(({ name }) => name === 'help' || name === 'h')) return undefined;

  const flags: Record<string, unknown> = {};
  for (const { name: typed, rawName, value } of options) {
    const isNegated =
      declared.get(typed.replace(/^no-/, ''))?.type === 'boolean' && !declared.has(typed);
    const name = isNegated ? typed.slice('no-'.length) : typed;
    const flag = declared.get(name);
    if (!flag) {
      const known = [...declared.keys()].map((other) => `--${other}`);
      throw refuse(`unknown flag ${excerpt(rawName)}${suggestion(rawName, known)}`);
    }
    const given = readValue(name, flag, value, refuse);
    if (flag.array) flags[name] = [flags[name] ?? [], given].flat();
    else if (name in flags && flag.type !== 'boolean') throw refuse(`--${name} is given twice`);
    else flags[name] = isNegated ? !given : given;
  }
  for (const [name, flag] of declared) flags[name] ??= flag.default;

  const operands = tokens.flatMap((token) => (token.kind === 'positional' ? token.value : []));
  const [missing, extra] = [command.operands[operands.length], operands[command.operands.length]];
  if (missing && missing[0] !== '[') throw refuse(`<${missing}> is missing`);
  const takesMany = command.operands.at(-1)?.endsWith('...');
  if (extra !== undefined && !takesMany) throw refuse(`unexpected argument ${excerpt(extra)}`);
  return { operands, flags };
}
