import { shellWord } from '../common/wording.js';
import type { Terminal } from './terminal.js';

/** The command that is running, as it could be typed again. */
export const commandLine = (): string =>
  ['trigon', ...process.argv.slice(2).map(shellWord)].join(' ');

/** The hidden command by which `bench` has a child process run one trial. */
export const TRIAL_COMMAND = 'bench-trial';

/** The headings of a command's help, in their order. A flag without one goes under the first. */
export const GROUPS = [
  'Options',
  'Pattern',
  'Events',
  'Chance',
  'Input',
  'Algorithm',
  'Scaling',
  'Output',
] as const;

type Group = (typeof GROUPS)[number];

/** One entry serves parsing, help and completion. */
export interface Flag {
  /** A flag with choices needs no type. */
  type?: 'boolean' | 'number' | 'string';
  choices?: readonly string[];
  /** A letter. */
  alias?: string;
  /** Whether it may be given several times. */
  array?: boolean;
  default?: boolean | number | string;
  describe?: string;
  defaultDescription?: string;
  hidden?: boolean;
  /** Its heading in the help. */
  group?: Group;
}

export type Flags = Record<string, Flag>;

export function inGroup<const Declared extends Flags>(group: Group, flags: Declared): Declared {
  for (const flag of Object.values(flags)) flag.group ??= group;
  return flags;
}

type Single<Declared extends Flag> = Declared extends { choices: readonly (infer Choice)[] }
  ? Choice
  : { boolean: boolean; number: number; string: string }[NonNullable<Declared['type']>];

/** What parsing gives for the declared flags. */
export type FlagValues<Declared extends Flags> = {
  [Name in keyof Declared]:
    | (Declared[Name] extends { array: true } ? Single<Declared[Name]>[] : Single<Declared[Name]>)
    | (Declared[Name] extends { default: unknown } ? never : undefined);
};

export type Output = 'csv' | 'tsv' | 'json' | 'text';

export interface Command<Declared extends Flags = Flags> {
  /** As yargs spells them: `<needed>`, `[optional]` or `<several..>`. */
  operands: string[];
  summary: string;
  flags: Declared;
  examples: string[];
  /** More help, after the flags. */
  epilogue?: string;
  /** For each flag that would have no effect beside the others, why: "without --approx". */
  idle?(
    flags: FlagValues<Declared>,
    operands: string[],
  ): { [Name in keyof Declared]?: string | false };
  /** The form of the result without `--json`, unless it is one that any file name suits. */
  writes?(flags: FlagValues<Declared>): Output | undefined;
  /** Whether its result can be Parquet or an array. */
  writesTables?: boolean;
  run(operands: string[], flags: FlagValues<Declared>, terminal: Terminal): Promise<void>;
}

export type Commands = Record<string, () => Promise<{ default: Command }>>;

/** Infers the type of `run`'s flags from their declaration. */
export function defineCommand<const Declared extends Flags>(command: Command<Declared>): Command {
  return command as unknown as Command;
}
