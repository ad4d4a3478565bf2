const cell = (value, digits, unit) =>
  value === undefined ? '' : `${value.toFixed(digits)} ${unit}`;

/** Prints one case, with ratios against its first contender. Returns whether the counts agree. */
export function printCase({ remark }, results) {
  if (results.size === 0) return true;
  const [ours] = results.values();
  const line = (label, ...cells) =>
    console.log(
      `  ${label.padEnd(40)}${cells.map((text) => text.padStart(12)).join('')}`.trimEnd(),
    );
  line('', 'whole', 'ratio', 'counting', 'ratio', 'peak');
  for (const [label, result] of results) {
    const atLeast = result.timedOut ? '>' : '';
    const time = (key) =>
      result[key] === undefined ? '' : atLeast + cell(result[key], result[key] < 0.01 ? 4 : 3, 's');
    const ratio = (key) =>
      result === ours || !result[key] || !ours[key]
        ? ''
        : atLeast + cell(result[key] / ours[key], 2, 'x');
    const memory = cell(result.megabytes, 0, 'MB');
    line(label, time('whole'), ratio('whole'), time('counting'), ratio('counting'), memory);
  }
  const counts = new Set([...results.values()].flatMap((result) => result.counts));
  if (counts.size > 1) {
    for (const [label, result] of results) console.log(`  DISAGREE ${label}: ${result.counts}`);
    return false;
  }
  const ownResults = [...results]
    .filter(([label]) => !label.startsWith('other '))
    .map(([, result]) => result);
  const facts = [
    ...[...counts].map((count) => `count ${count}`),
    ...(remark ? [remark(ours, ownResults)] : []),
  ];
  if (facts.length > 0) console.log(`  ${facts.join('; ')}`);
  return true;
}
