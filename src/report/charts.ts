import type { Clustering } from '../analytics/clustering.js';
import { countAxis, type Plotter } from '../page/plotter.js';
import type { Findings } from './findings.js';
import { BLUE, ORANGE } from './glyph.js';
import type { EventFindings, Motif } from './motifs.js';

const SIZE = {
  width: 560,
  height: 360,
  marginLeft: 56,
  marginTop: 34,
  marginBottom: 46,
  marginRight: 24,
};
const BINS_PER_DECADE = 5;

const PROFILE = {
  step: 50,
  most: 21,
  height: 330,
  marginLeft: 56,
  marginRight: 16,
  marginBottom: 78,
};
const PROFILE_GLYPH = 40;

/** The degrees that occur, each with how many vertices have at least that. */
function tailOf(degrees: Uint32Array): { x: number; y: number }[] {
  const sorted = degrees.toSorted();
  const points: { x: number; y: number }[] = [];
  for (let rank = 0; rank < sorted.length; rank++) {
    if (sorted[rank] > 0 && sorted[rank] !== sorted[rank - 1])
      points.push({ x: sorted[rank], y: sorted.length - rank });
  }
  return points;
}

export function degreeChart({ Plot, draw }: Plotter, series: Findings['degrees']): string {
  const colours = [BLUE, ORANGE];
  const data = series.flatMap(([, degrees], at) =>
    tailOf(degrees).map((point) => ({ ...point, colour: colours[at] })),
  );
  if (data.length === 0) return '';
  const key = series.map(([name], at) =>
    Plot.text(name ? [`● ${name}-degree`] : [], {
      frameAnchor: 'top-right',
      dx: -8,
      dy: 10 + 20 * at,
      fill: colours[at],
      fontWeight: 600,
    }),
  );
  return draw({
    ...SIZE,
    x: countAxis(
      'Degree',
      data.map(({ x }) => x),
    ),
    y: countAxis(
      'Vertices with at least this degree',
      data.map(({ y }) => y),
    ),
    marks: [
      Plot.line(data, { x: 'x', y: 'y', stroke: 'colour', strokeWidth: 2.2, curve: 'step-before' }),
      Plot.dot(data.length < 30 ? data : [], { x: 'x', y: 'y', fill: 'colour', r: 3 }),
      ...key,
    ],
  });
}

/** The mean degree and coefficient of each group of the vertices that have a pair of neighbours. */
function meansBy({ degrees, coefficients }: Clustering, groupOf: (degree: number) => number) {
  const groups = new Map<number, { x: number; y: number; count: number }>();
  for (const [vertex, degree] of degrees.entries()) {
    if (degree < 2) continue;
    const group = groups.get(groupOf(degree)) ?? { x: 0, y: 0, count: 0 };
    group.x += degree;
    group.y += coefficients[vertex];
    group.count++;
    groups.set(groupOf(degree), group);
  }
  return [...groups.values()]
    .map(({ x, y, count }) => ({ x: x / count, y: y / count }))
    .sort((left, right) => left.x - right.x);
}

export function clusteringChart({ Plot, draw }: Plotter, clustering: Clustering): string {
  const points = meansBy(clustering, (degree) => degree);
  if (points.length === 0) return '';
  const trend = meansBy(clustering, (degree) => Math.floor(BINS_PER_DECADE * Math.log10(degree)));
  const isFlat = points.every(({ y }) => y === 0);
  return draw({
    ...SIZE,
    x: countAxis(
      'Degree',
      points.map(({ x }) => x),
    ),
    y: {
      label: 'Mean clustering coefficient',
      grid: true,
      zero: true,
      nice: true,
      ...(isFlat && { domain: [0, 1] }),
    },
    marks: [
      Plot.dot(points, {
        x: 'x',
        y: 'y',
        fill: BLUE,
        fillOpacity: points.length > 50 ? 0.3 : 0.6,
        r: 3,
      }),
      Plot.line(trend, { x: 'x', y: 'y', stroke: '#222', strokeWidth: 2 }),
    ],
  });
}

export function timeChart({ Plot, draw }: Plotter, { periods, facts }: EventFindings): string {
  if (periods.length === 0) return '';
  const placed = (time: number): Date | number => (facts.areDates ? new Date(1000 * time) : time);
  const origin = facts.areDates ? 0 : periods[0].from;
  return draw({
    ...SIZE,
    width: 500,
    x: facts.areDates
      ? { type: 'utc', label: null }
      : { label: 'Time since the first event', tickFormat: '~s' },
    y: { label: 'Events', grid: true, tickFormat: '~s' },
    marks: [
      Plot.rectY(periods, {
        x1: ({ from }) => placed(from - origin),
        x2: ({ to }) => placed(to - origin),
        y: 'events',
        fill: BLUE,
      }),
      Plot.ruleY([0]),
    ],
  });
}

/** The z-scores, scaled to length 1. Of a large census, only those that stand out most. */
export function profileChart({ Plot, draw }: Plotter, motifs: readonly Motif[]): string {
  const zOf = ({ significance }: Motif): number => significance?.z || 0;
  const length = Math.hypot(...motifs.map(zOf));
  if (length === 0) return '';
  const strongest = motifs
    .toSorted((left, right) => Math.abs(zOf(right)) - Math.abs(zOf(left)))
    .slice(0, PROFILE.most);
  const shown = motifs.filter((motif) => strongest.includes(motif));
  const reach = Math.ceil((5 * Math.abs(zOf(strongest[0]))) / length) / 5;
  const { step, height, marginLeft, marginRight, marginBottom } = PROFILE;
  const chart = draw({
    ...{ height, marginLeft, marginRight, marginBottom, marginTop: SIZE.marginTop },
    width: marginLeft + step * shown.length + marginRight,
    x: {
      type: 'band',
      domain: shown.map(({ name }) => name),
      padding: 0,
      round: false,
      label: null,
      tickSize: 0,
      tickPadding: PROFILE_GLYPH + 14,
    },
    y: { label: 'Normalised z-score', domain: [-reach, reach], ticks: 5, grid: true },
    marks: [
      Plot.barY(shown, {
        x: 'name',
        y: (motif) => zOf(motif) / length,
        fill: (motif) => (zOf(motif) > 0 ? BLUE : ORANGE),
        insetLeft: 10,
        insetRight: 10,
      }),
      Plot.ruleY([0]),
    ],
  });
  const glyphs = shown.map((motif, at) => {
    const x = marginLeft + step * at + (step - PROFILE_GLYPH) / 2;
    const y = height - marginBottom + 8;
    const placement = `x="${x}" y="${y}" width="${PROFILE_GLYPH}" height="${PROFILE_GLYPH}"`;
    return motif.draw(placement);
  });
  return chart.replace(/<\/svg>$/, `${glyphs.join('')}</svg>`);
}
