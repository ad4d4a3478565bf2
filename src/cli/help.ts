import { suggestion } from '../common/suggest.js';
import { aligned } from '../common/wording.js';
import { excerpt } from '../errors.js';
import { VERSION } from '../generated/embedded.js';
import { usageError } from './arguments.js';
import type { Command, Commands, Flag } from './command.js';

/** The longest stretch of words that fits beside the names of the flags. */
const WRAPPED_LINE = /\S.{0,72}(?=\s|$)|\S+/g;

function synopsis(name: string, { operands }: Command): string {
  const shown = operands.map((operand) => (operand[0] === '[' ? operand : `<${operand}>`));
  return [name, ...shown].join(' ');
}

function flagRows([name, flag]: [string, Flag]): string[][] {
  const fallback = flag.defaultDescription ?? (flag.type === 'boolean' ? undefined : flag.default);
  const text = [
    flag.describe,
    flag.choices && `: ${flag.choices.join(', ')}`,
    flag.default === true && ` (--no-${name} turns it off)`,
    fallback !== undefined && ` (default: ${fallback})`,
  ];
  const names = `  ${flag.alias ? `-${flag.alias},` : '   '} --${name}`;
  const lines = text.filter(Boolean).join('').match(WRAPPED_LINE) ?? [];
  return lines.map((line, index) => [index === 0 ? names : '', line]);
}

function helpFor(name: string, command: Command): string {
  const flags = Object.entries(command.flags).filter(([, { hidden }]) => !hidden);
  const sections = [
    [command.summary],
    [`Usage: trigon ${synopsis(name, command)} [flags]`],
    ['Flags:', ...aligned(flags.flatMap(flagRows))],
    ['Examples:', ...command.examples.map((example) => `  trigon ${example}`)],
    ...(command.epilogue ? [[command.epilogue]] : []),
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

async function overview(commands: Commands): Promise<string> {
  const rows: string[][] = [];
  for (const [name, load] of Object.entries(commands)) {
    const { default: command } = await load();
    rows.push([`  trigon ${synopsis(name, command)}`, command.summary]);
  }
  const table = aligned(rows).join('\n');
  return `Count and list subgraphs.\n\n${table}\n\nEach command has its own --help.\n`;
}

/** The help or the version, for a command line that does not start with a command. */
export async function helpWithoutCommand(args: string[], commands: Commands): Promise<string> {
  const [first = '', topic = ''] = args;
  if (first === '--version') return `${VERSION}\n`;
  if (/^(help|-h|--help)$/.test(first)) {
    if (!Object.hasOwn(commands, topic)) return overview(commands);
    return helpFor(topic, (await commands[topic]()).default);
  }
  const names = Object.keys(commands);
  const problem = /^[^-]/.test(first)
    ? `unknown command ${excerpt(first)}`
    : 'a command must come first';
  const hint = suggestion(first, names) || `; the commands are ${names.join(', ')}`;
  throw usageError(problem + hint, 'trigon');
}
