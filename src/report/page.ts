import { quantity, spacedOut } from '../common/wording.js';
import { VERSION } from '../generated/embedded.js';
import { escaped, htmlFrom, table } from '../page/html.js';
import { loadPlotter, type Plotter } from '../page/plotter.js';
import { CARD_STYLE, cards, figureText, heatMap, leadingTable } from './cards.js';
import { clusteringChart, degreeChart, profileChart, timeChart } from './charts.js';
import type { Census, Findings, ReportOptions } from './findings.js';
import type { EventFindings } from './motifs.js';

const STYLE = `
h3 { margin: 1.6rem 0 .5rem; font-size: 1.05rem }
.warning { color: #a33 }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(10.5rem, 1fr)); gap: .9rem 1rem; margin: .8rem 0 1.4rem }
dt { font-size: .85rem; color: #555 }
dd { margin: 0; font-size: 1.3rem; font-weight: 600; font-variant-numeric: tabular-nums }
figure { margin: .6rem 0 0; max-width: 100%; break-inside: avoid }
figure > svg { max-width: 100%; height: auto }
figcaption { font-size: .85rem; color: #555; max-width: 35rem; margin-top: .3rem }
td { max-width: 22rem; overflow: hidden; text-overflow: ellipsis }${CARD_STYLE}`;

/** Where the graph came from, and what was made of it. */
export interface Provenance {
  name: string;
  summary: string;
  warnings: readonly string[];
  command: string;
}

const captioned = (chart: string, caption: string): string =>
  chart && `<figure>${chart}<figcaption>${caption}</figcaption></figure>`;

function statistics(
  { stats, clustering, hubs }: Findings,
  { directed, weight }: ReportOptions,
): string {
  const figures = Object.entries(stats).map(
    ([name, figure]) => `<div><dt>${spacedOut(name)}</dt><dd>${figureText(figure)}</dd></div>`,
  );
  const heeded = [
    directed && 'directions',
    weight !== undefined && `the weights in ${weight}`,
  ].filter(Boolean);
  const scope = heeded.length > 0 ? ` Clustering coefficients heed ${heeded.join(' and ')}.` : '';
  const header = ['vertex of highest degree', ...(hubs[0]?.attributes ?? []).map(([name]) => name)];
  const rows = hubs.map(({ vertex, id, attributes }) => [
    id,
    ...attributes.map(([, value]) => value),
    ...[clustering.degrees, clustering.triangles, clustering.coefficients].map((column) =>
      figureText(column[vertex]),
    ),
  ]);
  return `<h2>Statistics</h2>
<p>Edges, degrees and triangles are those of the simple undirected graph.${escaped(scope)}</p>
<dl>${figures.join('')}</dl>
${rows.length > 0 ? table([[...header, 'degree', 'triangles', 'clustering'], ...rows]) : ''}`;
}

function leadSection({ own, events, censuses }: Findings, { samples }: ReportOptions): string {
  if (!samples) return '';
  const shapes = censuses.flatMap(({ motifs }) => motifs.filter(({ isConnected }) => isConnected));
  const leading = leadingTable([own, events?.motifs ?? [], shapes]);
  const text = leading
    ? `These motifs lie furthest from ${quantity(samples, 'random sample')}. p is the share of all ${samples + 1} with a count as far out on that side, and makes no allowance for how many motifs were tried.`
    : `No motif lies far from ${quantity(samples, 'random sample')}.`;
  return `<h2>What stands out</h2>\n<p>${text}</p>\n${leading}`;
}

function eventSection(
  plotter: Plotter,
  events: EventFindings,
  { samples, seed = 1 }: ReportOptions,
): string {
  const shades = samples
    ? `Blue ones are more frequent than in ${quantity(samples, 'shuffle')} of the times (seed ${seed}), and orange ones rarer; the z-score follows the name.`
    : 'The shade grows with the logarithm of the count.';
  const caption = `Three events within ${events.timing.window?.text}, numbered in the order of their times. ${shades}`;
  return `<h2>Temporal motifs</h2>
<div class="charts">${captioned(heatMap(events.motifs), escaped(caption))}${captioned(timeChart(plotter, events), 'The events over time.')}</div>`;
}

function censusSection(plotter: Plotter, { size, motifs }: Census): string {
  const connected = motifs.filter(({ isConnected }) => isConnected);
  const caption =
    'The significance profile: the z-scores of the connected shapes, scaled to length 1. A shape above the line is more frequent than in rewired graphs.';
  return `<section>
<h3>${size} vertices</h3>
${cards(motifs)}
${connected.length > 2 ? captioned(profileChart(plotter, connected), caption) : ''}
</section>`;
}

function censusIntroduction({ censuses, isCut }: Findings, options: ReportOptions): string {
  const { directed, samples, nullModel, seed = 1 } = options;
  const largest = censuses[censuses.length - 1].size;
  const kept = !directed
    ? 'degree'
    : `arcs in and out${nullModel === 'mutual' ? ', and its mutual pairs' : ''}`;
  return [
    `The census goes up to ${largest} vertices, and counts induced copies.`,
    isCut &&
      `One on ${largest + 1} would take long on this graph; --size ${largest + 1} asks for it.`,
    samples &&
      `Each count is set against the mean of ${quantity(samples, 'rewiring')} (seed ${seed}) that keep each vertex's ${kept}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export async function pageFromFindings(
  findings: Findings,
  { name, summary, warnings, command }: Provenance,
  options: ReportOptions,
): Promise<string> {
  const plotter = await loadPlotter();
  const charts = [
    captioned(
      degreeChart(plotter, findings.degrees),
      'The degree distribution, on logarithmic axes.',
    ),
    captioned(
      clusteringChart(plotter, findings.clustering),
      'Clustering against degree. A dot is the mean at one degree, and the line that of wider bins.',
    ),
  ].join('');
  const body = `<p>${escaped(summary).replaceAll('\n', '<br>')}</p>
${warnings.map((warning) => `<p class="warning">Warning: ${escaped(warning)}</p>`).join('\n')}
${leadSection(findings, options)}
${findings.own.length > 0 ? `<h2>Your patterns</h2>\n${cards(findings.own)}` : ''}
${findings.events ? eventSection(plotter, findings.events, options) : ''}
${statistics(findings, options)}
${charts && `<h2>Degrees and clustering</h2><div class="charts">${charts}</div>`}
<h2>${options.directed ? 'Directed motifs' : 'Graphlets'}</h2>
<p>${escaped(censusIntroduction(findings, options))}</p>
${findings.censuses.map((census) => censusSection(plotter, census)).join('\n')}`;
  return htmlFrom({ title: name, style: STYLE, body, maker: `Trigon ${VERSION}`, command });
}
