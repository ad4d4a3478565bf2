// The files that a folder, a glob or a list of those stands for.

import { TrigonError } from '../../errors.js';
import { builtin } from '../../runtime/platform.js';
import { attempt } from '../io-error.js';

/** Hidden files, the markers of Spark and Hadoop, the parts of a count, and what describes a dataset. */
const NO_DATA = /^[._]|^trigon-parts-|_\$folder\$$|^(read.?me|licen[cs]e|citation)(\.\w+)?$|\.md$/i;

const MOST_DEPTH = 32;

/** With numbers in it padded, so that `part-2` comes before `part-10`. */
const sortKey = (name: string): string =>
  name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

export function inNaturalOrder(names: readonly string[]): string[] {
  const keyed = names.map((name) => [`${sortKey(name)}\0${name}`, name]);
  return keyed.sort(([left], [right]) => (left < right ? -1 : 1)).map(([, name]) => name);
}

const statsOf = (path: string) =>
  attempt(path, () => builtin('node:fs').statSync(path, { throwIfNoEntry: false }));

function entriesOf(folder: string): string[] {
  const names = attempt(folder, () => builtin('node:fs').readdirSync(folder));
  return inNaturalOrder(names).map((name) => builtin('node:path').join(folder, name));
}

const isData = (path: string): boolean => !NO_DATA.test(builtin('node:path').basename(path));

/** A link that leads nowhere stays, so that reading it is an error. */
function filesBelow(path: string, depth = 0): string[] {
  if (!statsOf(path)?.isDirectory()) return [path];
  if (depth > MOST_DEPTH)
    throw new TrigonError('LIMIT', `folders are nested over ${MOST_DEPTH} deep`, { file: path });
  return entriesOf(path)
    .filter(isData)
    .flatMap((entry) => filesBelow(entry, depth + 1));
}

async function matchesOf(pattern: string): Promise<string[] | undefined> {
  const { default: picomatch } = await import('picomatch/posix.js');
  const { join, relative, sep } = builtin('node:path');
  const { base, glob, isGlob } = picomatch.scan(pattern.replaceAll(sep, '/'));
  if (!isGlob) return undefined;
  const root = join(base, '.');
  const fits = picomatch(glob);
  const deepest = glob.includes('**') ? MOST_DEPTH : glob.split('/').length;
  const below = (folder: string, depth: number): string[] =>
    depth < deepest && statsOf(folder)?.isDirectory()
      ? entriesOf(folder)
          .filter(isData)
          .flatMap((entry) =>
            fits(relative(root, entry).replaceAll(sep, '/')) ? entry : below(entry, depth + 1),
          )
      : [];
  return below(root, 0);
}

/** A name that exists is never a glob. One that is missing is left to whoever opens it. */
async function filesNamedBy(name: string): Promise<string[]> {
  const matches = statsOf(name) || !/[*?[{]/.test(name) ? undefined : await matchesOf(name);
  const files = (matches ?? [name]).flatMap((path) => filesBelow(path));
  if (files.length > 0) return files;
  throw new TrigonError('IO', matches ? 'no file matches' : 'the folder has no data', {
    file: name,
  });
}

/** Two readings of a file that is named twice differ in their repeated rows. */
function refuseRepeats(files: readonly string[]): void {
  const seen = new Set<string>();
  for (const file of files) {
    const { size } = seen;
    if (seen.add(builtin('node:path').resolve(file)).size === size)
      throw new TrigonError('BAD_ARGUMENT', 'the file is named twice', { file });
  }
}

/** A shell's `*` names the markers too, so they are passed over in a list as well. */
const isMarker = (name: string): boolean =>
  /(^|[/\\])_(SUCCESS|(common_)?metadata|started_.*|committed_.*)$/.test(name);

export async function listFiles(names: readonly (string | URL)[]): Promise<string[]> {
  const paths = names.map((name) =>
    name instanceof URL ? attempt(`${name}`, () => builtin('node:url').fileURLToPath(name)) : name,
  );
  const files: string[][] = [];
  for (const path of paths.every(isMarker) ? paths : paths.filter((each) => !isMarker(each)))
    files.push(await filesNamedBy(path));
  refuseRepeats(files.flat());
  return files.flat();
}
