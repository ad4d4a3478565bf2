// The cells of a sheet as text. A workbook stores a date as a number, which only its style tells apart.

import { MILLISECOND, textFromInstant } from '../../common/values.js';

export type Style = 'number' | 'date' | 'time';

/** What a workbook's sheets share. */
export interface Conventions {
  strings: string[];
  styles: Style[];
  /** Whether its days count from 1904, and not from 1900. */
  is1904: boolean;
}

const DAY_MS = 86_400_000;

/** The serial numbers of 1 January 1970, and of the day after the last that a sheet can show. */
const EPOCH = { from1900: 25_569, from1904: 24_107 };
const END_OF_DAYS = 2_958_466;

/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

/** Joins the runs of one cell's text, without the phonetic ones. */
export class RichText {
  private text = '';
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if ((name === 't' || name === 'v') && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\da-f]{4})_/gi, (_, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
  }
}

/** By a number format's id, and by its code unless it is a built-in one. */
export function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || id === 32 || id === 33) return 'time';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
      ? 'date'
      : 'number';
  }
  // Hours in brackets are a duration. Other brackets, quotes and escapes hold no part of a date.
  if (/\[(h+|m+|s+)\]/i.test(code)) return 'number';
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  return /[dy]|mmm/i.test(bare) ? 'date' : /h/i.test(bare) ? 'time' : 'number';
}

function textFromSerial(serial: number, is1904: boolean): string {
  const days = is1904
    ? serial - EPOCH.from1904
    : serial - EPOCH.from1900 + Number(serial < FALSE_LEAP_DAY);
  const instant = textFromInstant(BigInt(Math.round(days * DAY_MS)) * MILLISECOND);
  return instant.replace(/((T00:00:00)?\.000)?Z$/, '');
}

function textFromNumber(stored: string, style: Style | undefined, is1904: boolean): string {
  const number = Number(stored);
  if (stored === '' || Number.isNaN(number)) return stored;
  if (style === 'time' && number >= 0 && number < 1)
    return textFromSerial(number, is1904).split('T')[1] ?? '00:00:00';
  if (style === 'date' && number >= 0 && number < END_OF_DAYS)
    return textFromSerial(number, is1904);
  // Some programs store the number 12 as 12.0 or 1.2E1, and a sheet shows all of them alike.
  return /[.e]/i.test(stored) && Number.isSafeInteger(number) ? String(number) : stored;
}

/** Gives nothing for a shared string that is not there. */
export function textOfCell(
  stored: string,
  { t: type = 'n', s: style = '0' }: { t?: string; s?: string },
  { strings, styles, is1904 }: Conventions,
): string | undefined {
  if (type === 'n') return textFromNumber(stored, styles[Number(style)], is1904);
  if (stored === '') return '';
  if (type === 'b') return /^(0|false)$/i.test(stored) ? 'FALSE' : 'TRUE';
  return type === 's' ? strings[Number(stored)] : stored;
}
