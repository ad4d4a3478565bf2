// Observable Plot, drawing into static SVG.

import type * as PlotLibrary from '@observablehq/plot';

const STYLE = {
  fontSize: '13px',
  fontFamily: 'system-ui, sans-serif',
  background: 'white',
  color: '#222',
};

export interface Plotter {
  Plot: typeof PlotLibrary;
  /** Colours are taken as they are given. */
  draw(options: PlotLibrary.PlotOptions): string;
}

export async function loadPlotter(): Promise<Plotter> {
  const [Plot, { parseHTML }] = await Promise.all([
    import('@observablehq/plot'),
    import('linkedom'),
  ]);
  const { document } = parseHTML('<html></html>');
  const draw = (options: PlotLibrary.PlotOptions): string => {
    const x = { ...options.x, labelAnchor: 'center', labelArrow: 'none' } as const;
    const svg = Plot.plot({ document, style: STYLE, ...options, x, color: { type: 'identity' } });
    svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
    return svg.outerHTML;
  };
  return { Plot, draw };
}

/** Whole powers of ten around the values. */
export function decades(values: readonly number[]): number[] {
  const low = Math.floor(Math.log10(values.reduce((least, next) => Math.min(least, next))));
  const most = values.reduce((largest, next) => Math.max(largest, next));
  const high = Math.max(low + 1, Math.ceil(Math.log10(most)));
  return Array.from({ length: high - low + 1 }, (_, index) => Number(`1e${low + index}`));
}

/** A logarithmic axis from 1, for degrees and for numbers of vertices. */
export function countAxis(label: string, values: readonly number[]) {
  const ticks = decades([1, ...values]);
  const domain = [1, ticks[ticks.length - 1]];
  return { type: 'log', label, domain, ticks, tickFormat: '~s', grid: true } as const;
}
