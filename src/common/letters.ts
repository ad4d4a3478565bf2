// V8 takes up to a millisecond to compile an expression with a class such as \p{L}. Every run would
// pay that several times, though most text is ASCII.

const IN_ASCII: Record<string, string> = { L: 'A-Za-z', Ll: 'a-z', Lu: 'A-Z', N: '0-9' };

const narrowed = (source: string): string =>
  source.replace(/\\p\{(\w+)\}/g, (_, name) => IN_ASCII[name]);

/** Gives the quickest form of an expression for a text. Its `\p` classes must stand in brackets. */
export function expressionFor(source: string, flags = ''): (text: string) => RegExp {
  let [ascii, unicode]: (RegExp | undefined)[] = [];
  return (text) => {
    if (/[\u0080-\uffff]/.test(text)) {
      unicode ??= new RegExp(source, `${flags}u`);
      return unicode;
    }
    ascii ??= new RegExp(narrowed(source), flags);
    return ascii;
  };
}

const LETTER = expressionFor(String.raw`[\p{L}]`);

export const hasLetter = (text: string): boolean => LETTER(text).test(text);
