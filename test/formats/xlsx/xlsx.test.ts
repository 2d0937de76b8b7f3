import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checkMutations, POINTS, read, zipOf } from '../input/reading.ts';

const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: number, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const row = (at: number, ...cells: string[]) => `<row r="${at}">${cells.join('')}</row>`;
const [DATE, CLOCK, DATE_AND_CLOCK, PADDED] = [1, 2, 3, 4];
const DAY = 42_562;

function parts(sheets: Record<string, string>, properties = '') {
  const names = Object.keys(sheets);
  const links = [...names.map((name) => ['worksheet', name]), ['styles', 'styles'], ['sharedStrings', '/xl/strings']];
  return {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook>${properties}<sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.map(([kind, id]) => `<Relationship Id="${id}" Type="x/${kind}" Target="${id}.xml"/>`).join('')}</Relationships>`,
    'xl/strings.xml': '<sst><si><r><t>l</t></r><r><t>at</t></r><rPh><t>x</t></rPh></si></sst>',
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy\\ h:mm"/><numFmt numFmtId="165" formatCode="000"/></numFmts><cellXfs>${[0, 14, 21, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name) => [`xl/${name}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
  };
}

/** A title, a header in row 3 and the points, with their times as `timeCells` writes them. */
function sheet(headers: string[], timeCells: (dayShare: number) => string) {
  const header = row(3, ...headers.map(text), '<c t="s"><v>0</v></c>', text('lon'));
  const rows = POINTS.map(({ lat, lon }, at) => row(4 + at, timeCells((30 * at) / 86_400), number(lat), number(lon)));
  return row(1, text('Field\nlog')) + header + rows.join('');
}
const TRACK = sheet(['time'], (share) => number(DAY + share, DATE_AND_CLOCK));
const book = (...given: Parameters<typeof parts>) => zipOf(parts(...given));

test('the sheet that has the track is read, also inside gzip', async () => {
  const result = await read(gzipSync(await book({ Notes: row(1, text('Hello')), Empty: '', Log: TRACK })));
  expect(result.firstRows).toEqual(POINTS.map((point) => ({ participant: 'track', ...point })));
});

test('dates and times in cells of their own, padded ids, and dates from 1904', async () => {
  const cells = (share: number) => number(7, PADDED) + number(DAY - 1462, DATE) + number(share, CLOCK);
  const result = await read(await book({ Log: sheet(['user', 'date', 'time'], cells) }, '<workbookPr date1904="1"/>'));
  expect(result.firstRows).toEqual(POINTS.map((point) => ({ participant: '007', ...point })));
});

test('each sheet with a track is a participant', async () => {
  const result = await read(await book({ A: TRACK, B: TRACK }));
  expect([result.rows, result.firstRows[0].participant]).toEqual([4, 'track/A']);
});

test('a reject keeps its row number', async () => {
  const result = await read(await book({ Log: TRACK + row(9, '<c r="B9"><v>1</v></c><c r="F9"><v>1</v></c>') }));
  expect(result.firstReject).toMatchObject({ line: 9, reason: 'no time' });
});

test('old workbooks, other documents and oversized sheets are refused', async () => {
  await expect(read(Buffer.from('d0cf11e0a1b11ae10000', 'hex'))).rejects.toThrow('Save it as .xlsx or CSV');
  await expect(read(await zipOf({ '[Content_Types].xml': '<Types/>' }))).rejects.toThrow('other than xlsx');
  await expect(read(await book({ Log: row(2e9) }))).rejects.toThrow('1,048,576 rows');
  await expect(read(await book({ Log: row(1, '<c r="ZZZZ1"/>') }))).rejects.toThrow('16,384 columns');
});

const PARTS: Record<string, string> = parts({ Log: TRACK });
test.each(Object.keys(PARTS).slice(1))('mutants of %s are read or refused', (name) =>
  checkMutations(PARTS[name], async (bytes) => read(await zipOf({ ...PARTS, [name]: bytes })), 80),
);
