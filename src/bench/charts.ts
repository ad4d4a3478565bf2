// The report's charts, drawn by Observable Plot into static SVG.

import type * as PlotLibrary from '@observablehq/plot';
import { countAxis, decades, type Plotter } from '../page/plotter.js';
import { type Results, type Run, type StudyResult, seriesOf } from './results.js';
import { describeStop, shortTime } from './tables.js';

const SIZE = {
  width: 560,
  height: 380,
  marginLeft: 58,
  marginTop: 32,
  marginBottom: 48,
  marginRight: 185,
};

/** The name at the right end of a line. */
const END_LABEL = {
  y: 'y',
  text: 'text',
  fill: 'colour',
  textAnchor: 'start',
  dx: 10,
  fontWeight: 600,
} as const;

/** Readable with any colour vision. Plans that join two at a time are warm, and optimal joins cool. */
const COLOURS: Record<string, string> = {
  pairwise: '#d55e00',
  'join-project': '#e69f00',
  yannakakis: '#cc79a7',
  nprr: '#0072b2',
  leapfrog: '#009e73',
  generic: '#56b4e9',
  'two-choices': '#7f5fc0',
  delayed: '#3a8f9c',
  auto: '#222222',
};
const MUTED = '#888888';
const LABEL_GAP_PIXELS = 15;

interface Datum {
  series: string;
  x: number;
  y: number;
}

interface Label extends Datum {
  text: string;
  colour: string;
}

const colourOf = ({ series }: { series: string }): string => COLOURS[series] ?? '#666666';

/** Moves labels up until none covers another. */
function spreadOut(labels: Label[], ticks: number[]): Label[] {
  const pixels = SIZE.height - SIZE.marginTop - SIZE.marginBottom;
  const gap = 10 ** (((ticks.length - 1) * LABEL_GAP_PIXELS) / pixels);
  let floor = 0;
  return labels
    .toSorted((left, right) => left.y - right.y)
    .map((label) => {
      floor = Math.max(label.y, floor * gap);
      return { ...label, y: floor };
    });
}

export class Charts {
  constructor(
    private readonly plotter: Plotter,
    private readonly results: Results,
  ) {}

  /** Work or time against the study's size or skew. Nothing if no run has a figure for it. */
  growth(study: StudyResult, measure: 'work' | 'time'): string | undefined {
    const { results } = this;
    const { Plot } = this.plotter;
    const bySize = study.sweeps === 'size';
    const measureOf = (run: Run): number | undefined =>
      measure === 'work' ? run.work : run.seconds?.median;
    const all = study.points.flatMap(({ tuples, skew, runs }) =>
      runs.map((run) => ({
        series: seriesOf(run),
        x: (bySize ? tuples : skew) as number,
        y: measureOf(run) as number,
        run,
      })),
    );
    const placed = all.filter(({ x }) => (bySize ? x > 0 : true));
    const data = placed.filter(({ y }) => y > 0);
    if (data.length === 0) return undefined;
    const xs = [...new Set(placed.map(({ x }) => x))];
    const right = Math.max(...xs);
    const reference = bySize ? this.boundLine(study, data, measure) : [];
    const ticks = decades([...data, ...reference].map(({ y }) => y));

    const lastOf = new Map(
      data.toSorted((a, b) => a.x - b.x).map((datum) => [datum.series, datum]),
    );
    const labels = [...lastOf.values()].map((datum): Label => {
      const exponent = study.fits.find((fit) => seriesOf(fit) === datum.series)?.[measure];
      const slope = exponent === undefined ? '' : `  ${powerOfN(exponent)}`;
      return { ...datum, text: datum.series + slope, colour: colourOf(datum) };
    });
    labels.push(...reference.slice(-1).map((end) => ({ ...end, text: end.series, colour: MUTED })));
    const top = ticks[ticks.length - 1];
    const stopped = placed.filter(({ run }) => run.status.endsWith('limit'));
    return this.draw({
      x: bySize
        ? { type: 'log', label: 'N, the tuples in a relation', ticks: xs, tickFormat: ',.0f' }
        : { label: study.skewName, ticks: xs },
      y: {
        type: 'log',
        label: measure === 'work' ? 'Work, in steps' : 'Time',
        domain: [ticks[0], top],
        ticks,
        tickFormat: measure === 'work' ? '~s' : shortTime,
        grid: true,
      },
      marks: [
        Plot.line(reference, { x: 'x', y: 'y', stroke: MUTED, strokeDasharray: '5 4' }),
        measure === 'time'
          ? Plot.ruleX(data, {
              x: 'x',
              y1: ({ run }) => run.seconds.min,
              y2: ({ run }) => run.seconds.max,
              stroke: colourOf,
              strokeOpacity: 0.35,
              strokeWidth: 3,
              clip: true,
            })
          : null,
        Plot.line(data, {
          x: 'x',
          y: 'y',
          z: 'series',
          sort: 'x',
          stroke: colourOf,
          strokeWidth: 2.5,
        }),
        Plot.dot(data, { x: 'x', y: 'y', fill: colourOf, r: 3.5 }),
        Plot.dot(stopped, {
          x: 'x',
          y: top,
          symbol: 'times',
          stroke: colourOf,
          r: 6,
          strokeWidth: 2.5,
          title: ({ series, run }) => `${series}: ${describeStop(run, results)}`,
        }),
        Plot.text(spreadOut(labels, ticks), {
          x: right,
          ...END_LABEL,
        }),
      ],
    });
  }

  /** For each point, how many values have at least a given degree. */
  degrees({ points, sweeps, skewName }: StudyResult): string | undefined {
    const { Plot } = this.plotter;
    const shown = (sweeps === 'skew' ? points : points.slice(-1)).filter(
      ({ degrees }) => degrees?.length,
    );
    const shade = (index: number): string =>
      `hsl(265, 55%, ${Math.round(30 + (45 * (shown.length - 1 - index)) / shown.length)}%)`;
    const data = shown.flatMap(({ degrees = [], skew }, index) =>
      degrees.map(([x, y]) => ({
        x,
        y,
        series: sweeps === 'skew' ? `${skewName} ${skew}` : '',
        colour: shade(index),
      })),
    );
    if (data.length === 0) return undefined;
    const across = countAxis(
      'Degree',
      data.map(({ x }) => x),
    );
    const up = countAxis(
      'Values with at least this degree',
      data.map(({ y }) => y),
    );
    const key = [...new Map(data.map((datum) => [datum.series, datum])).values()];
    const [, top] = up.domain;
    const labels = key.map((datum) => ({ ...datum, y: top ** 0.6, text: datum.series }));
    return this.draw({
      x: across,
      y: up,
      marks: [
        Plot.line(data, {
          x: 'x',
          y: 'y',
          z: 'series',
          stroke: 'colour',
          strokeWidth: 2.5,
          curve: 'step-before',
        }),
        Plot.dot(data.length < 12 ? data : [], { x: 'x', y: 'y', fill: 'colour', r: 3.5 }),
        Plot.text(spreadOut(labels, up.ticks), {
          x: across.domain[1],
          ...END_LABEL,
        }),
      ],
    });
  }

  /** The AGM bound beside work. Beside time, a line of its slope. */
  private boundLine({ points }: StudyResult, data: Datum[], measure: 'work' | 'time'): Datum[] {
    const known = points.filter(({ tuples, bound }) => tuples && bound && Number.isFinite(bound));
    if (known.length < 2) return [];
    const [first] = known;
    const starts = data.filter(({ x }) => x === first.tuples).map(({ y }) => y);
    if (starts.length === 0) return [];
    const scale = measure === 'work' ? 1 : (2 * Math.max(...starts)) / (first.bound as number);
    const series = `${measure === 'work' ? 'AGM bound' : "bound's slope"}  ${powerOfN(first.boundExponent as number)}`;
    return known.map(({ tuples, bound }) => ({
      series,
      x: tuples as number,
      y: scale * (bound as number),
    }));
  }

  private draw(options: PlotLibrary.PlotOptions): string {
    return this.plotter.draw({ ...SIZE, ...options });
  }
}

function powerOfN(exponent: number): string {
  return `N^${exponent.toFixed(2)}`;
}
