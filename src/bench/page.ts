import { escaped, htmlFrom, table } from '../page/html.js';
import { loadPlotter } from '../page/plotter.js';
import { Charts } from './charts.js';
import type { Results, StudyResult } from './results.js';
import { seriesOf } from './results.js';
import { describeStop, fitRows, runRows } from './tables.js';

const STYLE = '\n.stopped { color: #a33 }';

function section(study: StudyResult, results: Results, charts: Charts, isLast: boolean): string {
  const { sweeps, points } = study;
  const drawn = [
    ...(sweeps === 'nothing' ? [] : [charts.growth(study, 'work'), charts.growth(study, 'time')]),
    sweeps !== 'size' || isLast ? charts.degrees(study) : undefined,
  ];
  const stops = points.flatMap(({ runs, tuples, skew }) => {
    const where = sweeps === 'skew' ? `${study.skewName} ${skew}` : `N = ${tuples ?? '?'}`;
    return runs
      .filter((run) => run.status !== 'done')
      .map((run) => `${seriesOf(run)} at ${where}: ${describeStop(run, results)}`);
  });
  return `<section>
<h2>${escaped(study.title)}</h2>
${study.lesson ? `<p>${escaped(study.lesson)}</p>` : ''}
<div class="charts">${drawn.join('')}</div>
${stops.length > 0 ? `<p class="stopped">× ${escaped(stops.join('; '))}.</p>` : ''}
<details${sweeps === 'nothing' ? ' open' : ''}><summary>All figures</summary>
${table(runRows(study, results))}${study.fits.length > 0 ? table(fitRows(study.fits)) : ''}
${points.map(({ input }) => `<code>${escaped(input)}</code>`).join('<br>')}
</details>
</section>`;
}

export async function pageFromResults(results: Results): Promise<string> {
  const charts = new Charts(await loadPlotter(), results);
  const { studies } = results;
  const body = `<p>Work counts the tuples and values that an algorithm touches, and is the same on every machine. Time is the median of repeated runs over ready indexes, with a bar from the fastest to the slowest. All algorithms that finished gave the same counts.</p>
${studies.map((study, index) => section(study, results, charts, index === studies.length - 1)).join('\n')}`;
  const { machine: maker, command } = results;
  return htmlFrom({ title: 'Joins under skew', style: STYLE, body, maker, command });
}
