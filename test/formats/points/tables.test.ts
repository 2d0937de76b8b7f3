import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../server/formats/limits.ts';
import { read } from './read.ts';

const ROWS = [
  ['participant', 'time', 'lat', 'lon', 'steps', 'note'],
  ['007', '2024-05-13T08:30:00Z', '1.35692', '103.860453', '1163', 'x'],
  ['Zoë€', '2024-05-13T08:30:30Z', '-1.5', '-103.25', '1200', 'x'],
  ['7', '2024-05-13T08:31:00Z', '', '', '', 'x'],
];
const POINTS = [
  '007 2024-05-13T08:30:00.000Z 1.35692 103.860453 1163',
  'Zoë€ 2024-05-13T08:30:30.000Z -1.5 -103.25 1200',
  '7 2024-05-13T08:31:00.000Z',
];

function save({ delimiter = ',', lineEnd = '\n', cell = (text: string, _field: number) => text, header = ROWS[0] }) {
  return [header, ...ROWS.slice(1).map((row) => row.map(cell))].map((row) => row.join(delimiter) + lineEnd).join('');
}

const CLEAN = save({});
const [HEADER, FIRST, ...OTHERS] = CLEAN.split('\n');
const inFields = (fields: number[], change: (text: string) => string) => (text: string, field: number) =>
  fields.includes(field) && text !== '' ? change(text) : text;
const decimalCommas = inFields([2, 3], (text) => text.replace('.', ','));

describe('a table as people save it gives the same points', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      semicolons: save({ delimiter: ';' }),
      tabs: save({ delimiter: '\t' }),
      pipes: save({ delimiter: '|' }),
      'decimal commas': save({ delimiter: ';', cell: decimalCommas }),
      'quoted decimal commas': save({ cell: (text, field) => `"${decimalCommas(text, field)}"` }),
      'grouped digits': save({ cell: inFields([4], (text) => `"${text[0]},${text.slice(1)}"`) }),
      'grouped digits beside decimal commas': save({
        delimiter: ';',
        cell: (text, field) =>
          inFields([4], (steps) => `${steps[0]}.${steps.slice(1)}`)(decimalCommas(text, field), field),
      }),
      'line ends and quotes inside quotes': save({ cell: inFields([5], () => '"a,\r\n""b""\n1,2,3,4,5,6"') }),
      'a quote inside a cell': save({ cell: inFields([5], () => '5" wide') }),
      CRLF: save({ lineEnd: '\r\n' }),
      CR: save({ lineEnd: '\r' }),
      'no last line end': CLEAN.trimEnd(),
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\u0080'), 'latin1'),
      'a stray byte in UTF-8': Buffer.concat(
        CLEAN.split('€').flatMap((part, i) => [Buffer.from(i ? [0x80] : []), Buffer.from(part)]),
      ),
      "wide digits and accountants' signs": CLEAN.replace('1163', '１１６３').replace('-1.5,-103.25', '(1.5),103.25-'),
      'gzipped UTF-16': gzipSync(Buffer.from(`\ufeff${CLEAN}`, 'utf16le')),
      'title rows': `Survey of 2024,,,,,\n# lat, lon in degrees\n\n${CLEAN}`,
      'a sep= line': `sep=;\n${save({ delimiter: ';' })}`,
      'a row of units': [HEADER, ',,deg,deg,,', FIRST, ...OTHERS].join('\n'),
      'blank rows and comments': [HEADER, '', FIRST, ',,,,,', '-,,-,NA,,', '  ', '# pause', ...OTHERS].join('\n'),
      'joined files': [HEADER, FIRST, `\ufeff${HEADER.toUpperCase()}`, ...OTHERS].join('\n'),
      padding: save({ delimiter: ' , ', cell: (text) => `\u00a0${text}\0\0` }),
      'a delimiter after every row': save({ cell: inFields([5], () => 'x,') }),
      'omitted empty cells': CLEAN.replaceAll(',x\n', '\n'),
      'scientific notation': save({ cell: inFields([2, 3, 4], (text) => Number(text).toExponential().toUpperCase()) }),
      'words for no value': CLEAN.replace(',,,,', ',NaN,NA,null,'),
      'units in headers': save({ header: ['User ID', 'Time (UTC)', 'LATITUDE [°]', 'lng_deg', 'Step Count', ''] }),
      'units in cells': save({
        cell: (text, field) => (text && { 2: `${text}°`, 3: `${text} deg`, 4: `${text} steps` }[field]) || text,
      }),
      'hemisphere letters': CLEAN.replace('1.35692,103.860453', '1.35692N,E 103.860453').replace(
        '-1.5,-103.25',
        "1.5 s,103°15'W",
      ),
      'no header': [FIRST, ...OTHERS].join('\n'),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ points: POINTS, rows: 3, rejects: 0 });
  });
});

describe('columns', () => {
  const POINT = 'anna 2016-07-11T00:00:00.000Z -1.5 103.25';

  test.each([
    'ts,Y,X\n1468195200,-1.5,103.25',
    'location-long,location-lat,tracked_at\n103.25,-1.5,2016-07-11 00:00:00+00:00',
    'time,geom\n1468195200,POINT (103.25 -1.5)',
    'time,location\n1468195200,"-1.5, 103.25"',
    'timestampMs,latitudeE7,longitudeE7\n1468195200000,-15000000,1032500000',
    'UTC date,UTC time,local date,local time,latitude,N/S,longitude,E/W\n2016/7/11,0:00:00,2016/7/11,8:00:00,1.5,S,103.25,E',
    'time,timestamp,lat,latitude,lon\n2016-07-11T00:00:00Z,1468195200,-1.5,-1.50,103.25',
    'time lat lon\n1468195200 -1.5 103.25',
    '1468195200,-1.5,103.25',
  ])('are recognised in %j', async (content) => {
    expect((await read(content)).points).toEqual([POINT]);
  });

  test('can be named by header or number, and the summary says which took which role', async () => {
    const { points, layouts } = await read('Title\nwann,b,a,id\n1468195200,103.25,-1.5,x\n', {
      columns: { time: 'WANN', lat: 'a', lon: '2', participant: 'none' },
    });
    expect(points).toEqual([POINT]);
    expect(layouts[0].columns).toEqual({ time: 'wann', lat: 'a', lon: 'b' });
  });

  test('an id that numbers the rows is not the participant', async () => {
    const { points } = await read(`id,time,lat,lon\n${[1, 2, 3].map((id) => `${id},146819520${id},1,2\n`).join('')}`);
    expect(points.map((point) => point.split(' ')[0])).toEqual(['anna', 'anna', 'anna']);
  });

  test('kept columns stay text, apart from decimal commas', async () => {
    const { points } = await read('time;lat;lon;Temp;code\n1468195200;-1,5;103,25;30,70;007\n', {
      keep: ['temp', 'code'],
    });
    expect(points).toEqual([`${POINT} 30.70 007`]);
  });

  test('another code page can be named', async () => {
    const content = Buffer.from('user,time,lat,lon\n\u00a3ucja,1468195200,1,2\n', 'latin1');
    expect((await read(content)).notice).toContain('--encoding');
    expect((await read(content, { encoding: 'windows-1250' })).firstRows[0].participant).toBe('Łucja');
  });
});

describe('bad rows', () => {
  const GOOD = 'a,1468195200,1,2,0,x\n'.repeat(3);
  const withRow = (row: string) => `${HEADER}\n${GOOD}${row}\n${GOOD}`;

  test.each([
    ['a,soon,1,2,0,x', '"soon" is not a time'],
    ['a,2023-02-29T00:00:00Z,1,2,0,x', 'is not a time'],
    ['a,0,1,2,0,x', 'between 1973 and 2100'],
    ['a,,1,2,0,x', 'no time'],
    [',1468195200,1,2,0,x', 'no participant'],
    ['a,1468195200,91,2,0,x', 'the latitude 91'],
    ['a,1468195200,1,181,0,x', 'the longitude 181'],
    ['a,1468195200,1.2.3,2,0,x', 'is not a latitude'],
    ['a,1468195200,1E,2,0,x', 'is not a latitude'],
    ['a,1468195200,1,2,many,x', 'is not a step count'],
    ['a,1468195200,1', '3 fields where 6 are expected'],
    ['a,1468195200,1,5,2,5,0,x', '8 fields where 6 are expected'],
    ['a,1468195200,1,2,0,"x', 'a quote is not closed'],
  ])('%s is rejected alone', async (row, reason) => {
    const { rows, rejects, firstReject } = await read(withRow(row));
    expect({ rows, rejects, line: firstReject?.line }).toEqual({ rows: 7, rejects: 1, line: 5 });
    expect(firstReject?.reason).toContain(reason);
  });

  test('a last row that was cut off is rejected', async () => {
    expect(await read(`${HEADER}\n${GOOD}a,1468195200,1.3,10`)).toMatchObject({ rejects: 1 });
  });

  test('lines are counted through titles, quoted line ends and blocks', async () => {
    const many = 'a,1468195200,1,2,0,"x\r\ny"\r\n'.repeat(400_000);
    const { firstReject } = await read(`Title\n\n${HEADER}\n${many}bad\n`);
    expect(firstReject?.line).toBe(800_004);
  });

  test('--strict fails at the first', async () => {
    await expect(read(withRow('a,soon,1,2,0,x'), { strict: true })).rejects.toThrow(/anna.csv: line 5 .*"soon"/);
  });

  test('a file of mostly bad rows fails', async () => {
    await expect(read(`${HEADER}\n${GOOD}${'a,1468195200,500,500,0,x\n'.repeat(4)}`)).rejects.toThrow(
      '4 of its 7 rows cannot be read. The first is line 5',
    );
  });
});

describe('limits', () => {
  test.each([
    ['a long row', `${CLEAN}${'x'.repeat(LIMITS.rowBytes + 1)}\n`, 'a row is longer than the limit'],
    ['a file with no line end', 'x'.repeat(20 * LIMITS.rowBytes), 'a row is longer than the limit'],
    ['too many columns', `${HEADER}${',x'.repeat(LIMITS.columns)}\n${FIRST}\n`, 'columns'],
  ])('%s is refused', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
