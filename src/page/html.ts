// What the pages of `bench` and `report` share.

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: white; max-width: 1160px; margin: 2.5rem auto; padding: 0 1.5rem }
h1 { font-size: 2.1rem; margin: 0; overflow-wrap: anywhere }
h2 { margin: 2.6rem 0 .2rem }
p { max-width: 52rem; margin: .3rem 0 1rem; color: #444 }
.charts { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem }
summary { cursor: pointer; color: #0072b2; margin: .5rem 0 }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; margin-bottom: 1rem }
th, td { padding: .15rem .7rem; text-align: right; border-bottom: 1px solid #e4e4e4; white-space: nowrap }
th:first-child, td:first-child { text-align: left }
code { background: #f3f3f3; padding: .15rem .4rem; border-radius: 4px; overflow-wrap: anywhere }
footer { margin-top: 3rem; border-top: 1px solid #ddd; padding-top: 1rem }`;

/** A page runs no script and loads nothing, and says so to the browser. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function table([header, ...rows]: string[][]): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  return `<table>${row(header, 'th')}${rows.map((cells) => row(cells, 'td')).join('\n')}</table>`;
}

export interface Page {
  title: string;
  /** Further rules, and the markup under the title. */
  style: string;
  body: string;
  /** What it was made with, and by which command line. */
  maker: string;
  command: string;
}

/** One self-contained page. */
export function htmlFrom({ title, style, body, maker, command }: Page): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escaped(title)}</title>
<style>${STYLE}${style}</style>
<h1>${escaped(title)}</h1>
${body}
<footer><p>${escaped(maker)}</p><p>To reproduce: <code>${escaped(command)}</code></p></footer>
</html>
`;
}
