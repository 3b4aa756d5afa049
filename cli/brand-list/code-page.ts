import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { quote, type Note } from './entry.js';

const WESTERN = ['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíñóúü', 'áàâãçéêíóôõú', 'àèéìòù', 'åäöæøé', 'äöõüšž'];
const CENTRAL = ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ', 'äöüß'];
const RUSSIAN = 'абвгдеёжзийклмнопрстуфхцчшщъыьэюя';
const CYRILLIC = [RUSSIAN, 'абвгґдеєжзиіїйклмнопрстуфхцчшщьюя', 'абвгдђежзијклљмнњопрстћуфхцчџш'];

/** Code pages, the most usual first, with the letters beyond ASCII of each language that is written in them. */
const ALPHABETS: Record<string, RegExp[]> = Object.fromEntries(
  Object.entries({
    'windows-1252': WESTERN,
    'windows-1250': CENTRAL,
    'windows-1254': ['âçğıİîöşü'],
    'windows-1251': CYRILLIC,
    macintosh: WESTERN,
    cp850: WESTERN,
    'iso-8859-15': WESTERN,
    'iso-8859-2': CENTRAL,
    'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
    'windows-1253': ['ά-ώ'],
    'koi8-r': [RUSSIAN],
    cp866: [RUSSIAN],
    'windows-1255': ['א-ת'],
    'windows-1256': ['\\p{sc=Arabic}'],
    shift_jis: ['ぁ-ー\\p{sc=Han}'],
    'euc-kr': ['가-힣'],
    gb18030: ['\\p{sc=Han}'],
    big5: ['\\p{sc=Han}'],
    'euc-jp': ['ぁ-ー\\p{sc=Han}'],
    'windows-874': ['\\p{sc=Thai}'],
  }).map(([page, alphabets]) => [page, alphabets.map((letters) => new RegExp(`[^a-z${letters}]`, 'giu'))]),
);

/** What a wrong code page leaves behind. */
const ODDITIES = [
  /[\ufffd\u0080-\u009f\p{Co}]/gu,
  /[^\p{L}\p{M}\p{ASCII}\s’‘“”«»–—®™©°€£・（）]/gu,
  /[‘“«®™©°€£](?<=\p{L}.)(?=\p{L})|[®™©£”»](?=\p{L})/gu,
  /\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}\p{Lu}/gu,
  /[a-z](?!\p{sc=Latin})\p{L}|(?!\p{sc=Latin})\p{L}(?=[a-z])/giu,
  /(?:(?!\p{ASCII})\p{sc=Latin}){3}/gu,
  /[ςךםןףץ]\p{L}/gu,
];

const SAMPLE_BYTES = 4096;
const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** How unlike real names the text is. A list mixes languages, so each word may be in its own. */
function oddness(text: string, alphabets: RegExp[]): number {
  const words = text.match(/[\p{L}\p{M}]+/gu) ?? [];
  const strays = words.map((word) => Math.min(...alphabets.map((outside) => count(word, outside))));
  return [...strays, ...ODDITIES.map((pattern) => count(text, pattern))].reduce((sum, faults) => sum + faults, 0);
}

/** A list is too short for letter statistics alone, so they only choose among the pages that spell it best. */
function guessCodePage(sample: Buffer): string {
  const scored = Object.entries(ALPHABETS).map(([page, alphabets]) => ({
    page,
    faults: oddness(iconv.decode(sample, page), alphabets),
  }));
  const least = Math.min(...scored.map(({ faults }) => faults));
  const best = scored.filter(({ faults }) => faults === least).map(({ page }) => page);
  if (best[0] === 'windows-1252') return best[0];
  const likely = analyse(sample).filter(({ confidence }) => confidence > 10);
  return likely.map(({ name }) => name.toLowerCase()).find((page) => best.includes(page)) ?? best[0];
}

/** Decodes text that is not UTF-8. Lines of UTF-8 among Latin ones, as after pasting two lists together, stay so. */
export function decodeCodePage(bytes: Buffer, note: Note): string {
  const lines = bytes.toString('latin1').split(/(?<=[\r\n])/);
  const isLegacy = (line: string) => /[\x80-\xff]/.test(line) && !isUtf8(Buffer.from(line, 'latin1'));
  const legacy = lines.filter(isLegacy).slice(0, 200);
  const sample = Buffer.from(legacy.join('').slice(0, SAMPLE_BYTES), 'latin1');
  const page = guessCodePage(sample);
  const example = iconv.decode(sample, page).match(/[^,;|\t\r\n"]*\P{ASCII}[^,;|\t\r\n"]*/u)?.[0] ?? '';
  note(`it is not UTF-8, and was read as ${page}. If ${quote(example)} is misspelt, save it as UTF-8.`);
  if (page !== 'windows-1252') return iconv.decode(bytes, page);
  const decodeLine = (line: string) => iconv.decode(Buffer.from(line, 'latin1'), isLegacy(line) ? page : 'utf8');
  return lines.map((line) => (/[\x80-\xff]/.test(line) ? decodeLine(line) : line)).join('');
}
