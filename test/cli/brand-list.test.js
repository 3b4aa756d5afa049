import assert from 'node:assert/strict';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { readBrandList } from '../../dist/cli/brand-list/read.js';
import { BrandList, foldName } from '../../dist/schema/brands.js';
import { holds } from '../support/property.js';
import { scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();
const path = join(folder, 'brands.csv');

function read(content) {
  writeFileSync(path, content);
  return readBrandList(path);
}
const brandsOf = async (content) => (await read(content)).brands;
const namesOf = async (content) => (await brandsOf(content)).map(({ name }) => name);
const brand = (name, aliases = [], logos = []) => ({ name, aliases, logos });
const workbook = (...sheets) =>
  writeWorkbook(sheets.map((data, at) => ({ sheet: `Sheet ${at + 1}`, data }))).toBuffer();

const CLEAN = 'name,aliases\nNestlé,Nescafé;Nesquik\n"Smith, Jones",\n888,Müller\n';
const BRANDS = [brand('Nestlé', ['Nescafé', 'Nesquik']), brand('Smith, Jones'), brand('888', ['Müller'])];
const ROWS = [
  ['Name', 'Aliases'],
  ['Nestlé', 'Nescafé\nNesquik'],
  ['Smith, Jones', null],
  [888, 'Müller'],
];

test('a clean list has no notes', async () => assert.deepEqual(await read(CLEAN), { brands: BRANDS, notes: [] }));

for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
  test(`reads ${encoding}, with or without a mark`, async () => {
    for (const addBOM of [true, false])
      assert.deepEqual(await brandsOf(iconv.encode(CLEAN, encoding, { addBOM })), BRANDS);
  });
}

const SAVED = {
  'semicolons, quoted aliases': 'name;aliases\r\nNestlé;"Nescafé;Nesquik"\r\nSmith, Jones;\r\n888;Müller\r\n',
  'semicolons, bare aliases': 'name;aliases\nNestlé;Nescafé;Nesquik\nSmith, Jones\n888;Müller',
  'a sep line and pipes': 'sep=|\nname|aliases\nNestlé|Nescafé;Nesquik\nSmith, Jones|\n888|Müller',
  'tabs, other headings and columns':
    'Id\tALIAS (optional)\t Sponsor \n1\tNescafé; Nesquik;\tNestlé\n2\t-\tSmith, Jones\n3\tMüller\t888',
  'CR line ends': CLEAN.replaceAll('\n', '\r'),
  'titles and empty rows': `Sponsors,\nSeason 2026, final\n,\n${CLEAN.replaceAll('\n', '\n,\n\n')}`,
  'padding around quotes': 'name , aliases\nNestlé , "Nescafé;Nesquik" \n  "Smith, Jones" ,\n="888", Müller',
  'invisible spaces': CLEAN.replace('name', 'name\u200b').replace(' ', '\u00a0').replace('888', '\u200e888\u00a0'),
  'decomposed accents': CLEAN.normalize('NFD'),
  'a repeated header': CLEAN.replace('888', '\ufeffname,aliases\n888'),
  'a million empty rows': CLEAN + ',\n'.repeat(1_000_000),
  'lines in two encodings': Buffer.concat([Buffer.from(CLEAN.split('888')[0]), Buffer.from('888,Müller', 'latin1')]),
  'a JSON array': JSON.stringify([
    { Name: 'Nestlé', aliases: 'Nescafé;Nesquik' },
    'Smith, Jones',
    { brand: 888, alias: ['Müller'] },
  ]),
  'a JSON object in a code fence': `\`\`\`json\n${JSON.stringify({ brands: BRANDS }, null, 2)}\n\`\`\``,
  'a workbook': await workbook(ROWS),
  'a workbook with an empty sheet, a cover and a title': await workbook(
    [[null]],
    [['Read me']],
    [['Our partners'], [null], ...ROWS],
  ),
};
for (const [how, content] of Object.entries(SAVED)) {
  test(`reads ${how}`, async () => assert.deepEqual(await brandsOf(content), BRANDS));
}

const CODE_PAGES = [
  ['windows-1252', 'Nestlé', 'Lay’s', 'Škoda', 'Citroën', 'Ørsted', 'Itaú®'],
  ['windows-1250', 'Żywiec', 'Łomża', 'Česká spořitelna'],
  ['windows-1251', 'Газпром', 'Лукойл', 'Сбербанк'],
  ['koi8-r', 'Газпром', 'Лукойл', 'Сбербанк'],
  ['windows-1253', 'Εθνική Τράπεζα', 'Πειραιώς', 'Αλφα Ασφάλειες'],
  ['windows-1254', 'Türk Hava Yolları', 'İş Bankası', 'Doğuş'],
  ['macintosh', 'Nestlé', 'Müller', 'Citroën'],
  ['cp850', 'Nestlé', 'Müller', 'Citroën'],
  ['shift_jis', 'トヨタ自動車', '楽天', 'キリン'],
  ['gb18030', '中国移动', '海信', '蒙牛', '万达集团'],
  ['euc-kr', '삼성전자', '현대자동차', '기아'],
];
for (const [page, ...names] of CODE_PAGES) {
  test(`guesses ${page} and says so`, async () => {
    const { brands, notes } = await read(iconv.encode(['name', 'Adidas', ...names].join('\r\n'), page));
    assert.deepEqual(
      brands,
      ['Adidas', ...names].map((name) => brand(name)),
    );
    assert.match(notes[0], new RegExp(`read as ${page}\\. If "${names[0]}"`));
  });
}

test('in one name a line, commas, brackets and words like headings are names', async () => {
  const names = ['[yellow tail]', 'Nike, Inc.', 'Partner', 'Smith,Jones', '1,000 Miles', 'Toys "R" Us', 'Brand'];
  assert.deepEqual(await namesOf(names.join('\n')), names);
  assert.deepEqual(await namesOf(`Sponsors 2026\n\nBrand\n"Nike, Inc."\n# away kit\nPuma,\n`), ['Nike, Inc.', 'Puma']);
  assert.deepEqual(
    await namesOf(
      await workbook([
        [null, 'Nike'],
        [null, 365],
      ]),
    ),
    ['Nike', '365'],
  );
});

test('logos become absolute paths', async () => {
  mkdirSync(join(folder, 'logos'));
  const logos = ['a.png', 'é b.png'].map((name) => join(folder, 'logos', name));
  for (const logo of logos) writeFileSync(logo, '');
  const expected = [brand('Nike', ['Swoosh', 'NK'], logos)];
  assert.deepEqual(await brandsOf('name,logo,alias\nNike,logos\\a.png; logos/e\u0301 b.png,Swoosh;NK'), expected);
  assert.deepEqual(await brandsOf('name;aliases;logos\nNike;Swoosh;NK;logos/a.png;logos/é b.png'), expected);
});

test('duplicates merge under the first spelling', async () => {
  const { brands, notes } = await read('name,aliases\nCoca-Cola,Coke\nPuma,PUMA\nCOCA COLA,coke;Coke Zero');
  assert.deepEqual(brands, [brand('Coca-Cola', ['Coke', 'Coke Zero']), brand('Puma')]);
  assert.match(notes.join(), /merged.*"COCA COLA" in row 4/);
});

const farCell = [['name'], ...Array.from({ length: 600 }, () => ['a']), [...Array(10_000).fill(null), 'x']];
const FAULTS = [
  ['name,aliases\nCoca-Cola,Cola\nPepsi,cola', /"cola" stands for both "Coca-Cola" \(row 2\) and "Pepsi" \(row 3\)/],
  ['name,aliases\nCoca-Cola,Coke\nCoke,', /"Coke" stands for both/],
  ['Nike\n\n***', /"\*\*\*" in row 3 has no letter or digit/],
  ['name,aliases\nNike,\n,Coke', /row 3 has aliases but no name/],
  ['name,logos\nNike,none.png', /row 2 names the logo "none.png"/],
  ['name,aliases\nNike,\n"Puma,\nFila,', /row 3 opens a quote/],
  ['name,aliases\n"Puma,\nFila,"F"', /row 2 opens a quote/],
  ['name,aliases\nNike, Inc.,Swoosh', /row 2 has more cells/],
  ['Nike,Swoosh\nPuma,Cat', /row 1.*several columns/],
  ['aliases\nSwoosh', /row 1 heads a column "aliases"/],
  ['name,name\nNike,Puma', /two columns headed "name"/],
  ['Nike\nPu\0ma', /row 2 holds a control character/],
  [Buffer.concat([Buffer.from('Nike\nNestlé '), Buffer.of(0xff)]), /row 2.*not UTF-8/],
  [`Nike\n${'a'.repeat(121)}`, /row 2 is longer than 120/],
  ['', /holds no brands/],
  ['name,aliases\n,\n', /holds no brands/],
  ['[]', /holds no brands/],
  ['[\n"Nike"\n"Puma"]', /not valid JSON at line 3/],
  ['// mine\n["Nike"]', /not valid JSON/],
  ['[{"name":["Nike"]}]', /name in entry 1 must be text/],
  ['{"Nike":1}', /must be an array/],
  [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), /binary file/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old \.xls/],
  [SAVED['a workbook'].subarray(0, 900), /workbook is damaged/],
  [await workbook(farCell), /limit of 5000000 cells/],
  [Array.from({ length: 5001 }, (_, at) => `b${at}`).join('\n'), /row 5001 is past the limit of 5000 brands/],
  ['a\n'.repeat(50_001), /limit of 50000 rows/],
  [`name${','.repeat(30_000)}x`, /row 1 is past the limit of 30000 characters/],
];
for (const [content, message] of FAULTS) {
  test(`refuses with ${message.source}`, () => assert.rejects(read(content), { name: 'InputError', message }));
}

test('refuses a workbook that unpacks to too much, or to more than it declares', async () => {
  for (const [declaredBytes, message] of [
    [2 ** 31, /limit of 20 MB unpacked/],
    [10, /damaged.*too many bytes/],
  ]) {
    const zip = Buffer.from(SAVED['a workbook']);
    zip.writeUInt32LE(declaredBytes, zip.indexOf('PK\x01\x02') + 24);
    await assert.rejects(read(zip), { name: 'InputError', message });
  }
});

test('refuses a missing file, a folder and a huge file', async () => {
  await assert.rejects(readBrandList(join(folder, 'none.csv')), /none\.csv: there is no such file/);
  await assert.rejects(readBrandList(folder), /is a folder/);
  truncateSync(path, 11 * 1024 * 1024);
  await assert.rejects(readBrandList(path), /limit of 10 MB/);
});

test('any table reads back, whatever its delimiter, line ends and encoding', () => {
  const spelling = fc.stringMatching(/^[A-ZÉ][a-zé0-9,"|&']{0,6}( [a-zж]{1,4})?[0-9]$/);
  const spellings = fc.uniqueArray(spelling, { selector: foldName, minLength: 1, maxLength: 12 });
  const saved = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
  });
  const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le');
  return holds(
    fc.asyncProperty(spellings, saved, encodings, fc.boolean(), async (texts, options, encoding, addBOM) => {
      const brands = texts.flatMap((name, at) => (at % 3 ? [] : [brand(name, texts.slice(at + 1, at + 3))]));
      const text = stringify([['name', 'aliases'], ...brands.map((b) => [b.name, b.aliases.join(';')])], options);
      assert.deepEqual(await brandsOf(iconv.encode(text, encoding, { addBOM })), brands);
    }),
  );
});

test('any file gives a valid list or one line', () => {
  const pieces = fc.constantFrom('name', 'aliases', 'logos', 'é', 'x', ' ', ...'",;|\t\n\r[]{}:\\');
  const text = fc.array(pieces, { maxLength: 30, size: 'max' }).map((parts) => parts.join(''));
  const damaged = fc
    .nat(SAVED['a workbook'].length - 1)
    .map((at) => Buffer.from(SAVED['a workbook']).fill(7, at, at + 1));
  return holds(
    fc.asyncProperty(fc.oneof(text, text, fc.uint8Array({ maxLength: 60 }), damaged), async (content) => {
      const outcome = await read(content).catch((error) => error);
      if (outcome instanceof Error) assert.match(String(outcome), /^InputError: [^\n\r]+$/);
      else assert.deepEqual(BrandList.parse(outcome.brands), outcome.brands);
    }),
    400,
  );
});
