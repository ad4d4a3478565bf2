// Motifs on the page: as cards, as a heat map, and as a table of those that stand out.

import { grouped } from '../common/wording.js';
import { escaped } from '../page/html.js';
import type { Significance } from '../results.js';
import { BLUE, ORANGE } from './glyph.js';
import type { Motif } from './motifs.js';

export const CARD_STYLE = `
.motifs { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: .8rem 1rem; margin-bottom: 1.4rem }
.motif { display: flex; gap: .8rem; align-items: center; line-height: 1.3; break-inside: avoid }
.motif svg { flex: none }
.motif span, .heat span { color: ${BLUE}; font-weight: 600; overflow-wrap: anywhere }
.motif b { font-size: 1.05rem; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
.motif small { display: block; font-size: .76rem; color: #555; overflow-wrap: anywhere }
.heat { display: grid; grid-template-columns: repeat(6, minmax(0, 5.8rem)); gap: 2px; font-size: .74rem; line-height: 1.25; text-align: center; font-variant-numeric: tabular-nums }
.heat div { padding: .2rem .1rem; overflow-wrap: anywhere }
.heat svg, .heat b { display: block; margin: auto; max-width: 100% }
.heat span { color: #222 }
.leading { font-size: .95rem }
.leading td:nth-child(2), .leading th:nth-child(2) { text-align: left; white-space: normal }
.leading small { display: block; color: #555 }`;

/** A motif stands out from this many deviations on. The page leads with so many of each family. */
const LEADING = { z: 2, most: 4 };

/** The pictures must stay legible on the strongest colour. */
const DEEPEST_SHADE = 0.6;

export function figureText(figure: number | bigint): string {
  if (typeof figure === 'bigint' || Number.isInteger(figure)) return grouped(figure);
  return Math.abs(figure) >= 1000 ? grouped(Math.round(figure)) : figure.toPrecision(3);
}

const scoreText = (z: number): string => `${z > 0 ? '+' : '−'}${Math.abs(z).toFixed(1)}`;

/** On the side where the count lies. */
const pText = ({ p, pLower }: Significance): string =>
  String(Number(Math.min(p, pLower).toPrecision(2)));

function card({ name, description, count, significance, draw }: Motif): string {
  const { z = NaN, mean = 0 } = significance ?? {};
  const score = Number.isNaN(z) ? 'no spread' : `z = ${scoreText(z)}`;
  const chance = significance
    ? `<small>${score}, against ${figureText(mean)}; p = ${pText(significance)}</small>`
    : '';
  const caption = description && `<small>${escaped(description)}</small>`;
  return `<div class="motif">${draw('width="64" height="64"')}<div><span>${escaped(name)}</span> <b>${grouped(count)}</b>${caption}${chance}</div></div>`;
}

export const cards = (motifs: readonly Motif[]): string =>
  `<div class="motifs">${motifs.map(card).join('\n')}</div>`;

/** The deviations by which a count lies off the samples. Those may all be the same, and it another. */
function strengthOf({ significance }: Motif): number {
  if (!significance) return 0;
  const { z, observed, mean } = significance;
  return Number.isNaN(z) ? Math.sign(Number(observed) - mean) * Infinity || 0 : z;
}

/** Shades go by the logarithm of the count, or of the z-score where there are samples. */
export function heatMap(motifs: readonly Motif[]): string {
  const figureOf = (motif: Motif): number =>
    motif.significance ? strengthOf(motif) : Number(motif.count);
  const sizes = motifs.map((motif) => Math.log1p(Math.abs(figureOf(motif))));
  const finite = sizes.filter(Number.isFinite);
  const least = motifs[0].significance ? 0 : 0.9 * Math.min(...finite);
  const range = Math.max(0, ...finite) - least || 1;
  const cells = motifs.map((motif, at) => {
    const { name, description, count, significance, draw } = motif;
    const depth = Math.round(255 * DEEPEST_SHADE * Math.min(1, (sizes[at] - least) / range));
    const shade = (figureOf(motif) < 0 ? ORANGE : BLUE) + depth.toString(16).padStart(2, '0');
    const score =
      significance && !Number.isNaN(significance.z) ? ` ${scoreText(significance.z)}` : '';
    return `<div style="background:${shade}" title="${escaped(description)}">${draw('width="62" height="60"')}<span>${name}</span>${score}<b>${grouped(count)}</b></div>`;
  });
  return `<div class="heat">${cells.join('\n')}</div>`;
}

/** The motifs that lie furthest from chance, or nothing if none lies far. */
export function leadingTable(families: readonly Motif[][]): string {
  const sizeOf = (motif: Motif): number => Math.min(Math.abs(strengthOf(motif)), Number.MAX_VALUE);
  // One count beside samples that have none is no evidence, however many deviations that makes.
  const isFar = (motif: Motif): boolean =>
    sizeOf(motif) >= LEADING.z &&
    Math.abs(Number(motif.count) - (motif.significance?.mean ?? 0)) >= LEADING.z;
  const leading = families.flatMap((motifs) =>
    motifs
      .filter(isFar)
      .sort((left, right) => sizeOf(right) - sizeOf(left))
      .slice(0, LEADING.most),
  );
  const rows = leading.map(({ name, description, count, significance, draw }) => {
    const { z, mean } = significance as Significance;
    const cells = [
      draw('width="48" height="48"'),
      `<b>${escaped(name)}</b> is ${Number(count) > mean ? 'more frequent' : 'rarer'} than by chance<small>${escaped(description)}</small>`,
      ...[grouped(count), figureText(mean), Number.isNaN(z) ? 'no spread' : scoreText(z)],
      pText(significance as Significance),
    ];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
  });
  const header = ['', 'motif', 'count', 'by chance', 'z', 'p'].map((name) => `<th>${name}</th>`);
  return rows.length > 0
    ? `<table class="leading"><tr>${header.join('')}</tr>${rows.join('\n')}</table>`
    : '';
}
