import { hyphenated, parameter } from '../common/option-names.js';
import { suggestion } from '../common/suggest.js';
import { shellWord } from '../common/wording.js';
import { checkInteger, excerpt } from '../errors.js';
import { CLASSIC_GRAPHS } from './classic.js';
import { type Generator, type Instance, impossible, type Values } from './generator.js';
import { barabasiAlbert, chungLu, erdosRenyi, grid, hubs, plantedCliques } from './graphs.js';
import { chaseExample, loomisWhitney, skewTriangle, zipf } from './relations.js';
import { rmat } from './rmat.js';
import { agm } from './tight.js';

export const GENERATORS: Record<string, Generator> = {
  rmat,
  'chung-lu': chungLu,
  'barabasi-albert': barabasiAlbert,
  'erdos-renyi': erdosRenyi,
  hubs,
  'planted-cliques': plantedCliques,
  grid,
  ...CLASSIC_GRAPHS,
  zipf,
  'skew-triangle': skewTriangle,
  'loomis-whitney': loomisWhitney,
  chase: chaseExample,
  agm,
};

export function generatorFor(kind: string): Generator {
  if (Object.hasOwn(GENERATORS, kind)) return GENERATORS[kind];
  const kinds = Object.keys(GENERATORS);
  const hint = suggestion(String(kind), kinds) || `; the kinds are ${kinds.join(', ')}`;
  throw impossible(`unknown kind ${excerpt(String(kind))}${hint}`);
}

/** An instance, and the command that makes it again. Kinds without chance ignore a seed. */
export async function createInstance(
  kind: string,
  given: Partial<Values>,
): Promise<Instance & { command: string }> {
  const { defaults, create } = generatorFor(kind);
  const values = { ...defaults };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (name === 'seed') checkInteger(name, Number(value), 0, Number.MAX_SAFE_INTEGER);
    if (Object.hasOwn(defaults, name)) {
      values[name] = typeof defaults[name] === 'number' ? Number(value) : String(value);
    } else if (name !== 'seed') {
      const own = Object.keys(defaults).map(parameter).join(', ');
      throw impossible(`${kind} has no parameter ${parameter(name)}${own && `; it takes ${own}`}`);
    }
  }
  const instance = await create(values);
  // A rule is recorded as it was understood, which also keeps it on one line.
  if ('rules' in values && 'rules' in instance) values.rules = instance.rules as string;
  const flags = Object.entries(values).map(
    ([name, value]) => ` --${hyphenated(name)} ${shellWord(String(value).trim())}`,
  );
  return { ...instance, command: `trigon generate ${kind}${flags.join('')}` };
}
