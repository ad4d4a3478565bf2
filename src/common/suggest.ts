/** The edits that turn one word into the other, where swapping two neighbours is one edit. */
function editDistance(left: string, right: string): number {
  const rows = [Array.from({ length: right.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const replaced = rows[i - 1][j - 1] + Number(left[i - 1] !== right[j - 1]);
      const isSwap = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      const swapped = isSwap ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(replaced, swapped, rows[i - 1][j] + 1, row[j - 1] + 1));
    }
    rows.push(row);
  }
  return rows[left.length][right.length];
}

/** The known name that is nearest to the typed one, if any is close. */
export function closest(typed: string, known: Iterable<string>): string | undefined {
  const word = typed.slice(0, 100).toLowerCase();
  return [...known]
    .map((name) => ({ name, edits: editDistance(word, name.toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.floor((word.length + 1) / 3))
    .sort((left, right) => left.edits - right.edits)[0]?.name;
}

/** "; did you mean ...?" if a known name is close to the typed one, or else nothing. */
export function suggestion(typed: string, known: Iterable<string>): string {
  const name = closest(typed, known);
  return name === undefined ? '' : `; did you mean ${name}?`;
}
