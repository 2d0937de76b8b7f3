import type { AnalysedStudy } from './study.ts';
import type { Json, Values } from './values.ts';

export type Manner = 'plain' | 'daring' | 'spoilt';

const BYTES = 'application/octet-stream';
const WRONG_TYPES = [
  BYTES,
  'application/json',
  'application/x-www-form-urlencoded',
  'text/plain',
  'multipart/form-data',
  ';',
];
const WRONG_BODIES = [
  '',
  '{',
  '\0',
  'a=1&a=2',
  '{"a":1e999}',
  '['.repeat(10_000),
  'PK\x03\x04',
  'PAR1',
  '<gpx',
  'a,b\n1',
];

/** A lone surrogate has no UTF-8, and is sent as the bytes that it would have. */
function encoded(value: unknown) {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return text
    .split(/\p{Surrogate}/u)
    .map(encodeURIComponent)
    .join('%ED%A0%80');
}

function schemaOf(parameters: Json[], place: string) {
  const own = parameters.filter((parameter) => parameter.in === place);
  return {
    type: 'object',
    properties: Object.fromEntries(own.map(({ name, schema }) => [name, schema])),
    required: own.filter(({ required }) => required).map(({ name }) => name),
  };
}

function fileFor(path: string, { files }: AnalysedStudy) {
  if (path.startsWith('/models')) return files.model;
  if (path.startsWith('/motion-models')) return files.motionModel;
  if (path.includes('/flows')) return files.zones;
  return path.includes('motion') ? files.motion : files.points;
}

function spoiltFile(file: string | Buffer, values: Values) {
  if (values.random.chance(0.3)) return values.random.pick(WRONG_BODIES);
  if (String(file).startsWith('{')) return JSON.stringify(values.spoilt(JSON.parse(String(file))));
  return String(file).replace(/[^,\n]+/g, (cell) => (values.random.chance(0.02) ? JSON.stringify(values.odd()) : cell));
}

/** A new upload with the file that the route wants, since an import uses its upload up. */
async function stageUpload(path: string, manner: Manner, study: AnalysedStudy, values: Values) {
  const [old] = study.names.upload ?? [];
  if (old) await study.send('DELETE', `/uploads/${old}`);
  const { upload } = (await study.send('POST', '/uploads')).body;
  const file = fileFor(path, study);
  const content = manner === 'daring' && values.random.chance(0.3) ? spoiltFile(file, values) : file;
  await study.ask(`/uploads/${upload}/files?filename=file.csv`, { 'content-type': BYTES }, content);
  study.names.upload = [upload];
}

/** A request for one operation of the document. */
export async function generateRequest({ path, operation }: Json, manner: Manner, study: AnalysedStudy, values: Values) {
  const { parameters, requestBody } = operation;
  if (/"upload"/.test(JSON.stringify([parameters, requestBody]))) await stageUpload(path, manner, study, values);
  const daring = manner === 'plain' ? 0 : values.random.pick([0.2, 0.5]);
  const bodySchema = requestBody?.content['application/json']?.schema;
  let inPath = values.fitting(schemaOf(parameters, 'path'), '', daring / 2);
  let query = values.fitting(schemaOf(parameters, 'query'), '', daring);
  let json = bodySchema && values.fitting(bodySchema, '', daring);
  let file: string | Buffer | undefined = requestBody?.content[BYTES] && fileFor(path, study);
  const headers: Record<string, string> = requestBody ? { 'content-type': file ? BYTES : 'application/json' } : {};

  if (query.share)
    headers['modetrail-share-key'] = values.random.pick(['short', 'a key that is long enough to be a secret']);

  if (manner === 'spoilt') {
    const part = values.random.pick(
      requestBody ? ['path', 'query', 'body', 'body', 'body', 'type', 'bytes'] : ['path', 'query', 'query', 'type'],
    );
    if (part === 'path') inPath = { ...inPath, [values.random.pick(Object.keys(inPath))]: values.odd() };
    if (part === 'query') query = values.spoilt(query);
    if (part === 'body' && file) file = spoiltFile(file, values);
    if (part === 'body' && !file) json = values.spoilt(json);
    if (part === 'type') headers['content-type'] = values.random.pick(WRONG_TYPES);
    if (part === 'bytes') file = values.random.pick(WRONG_BODIES);
  }
  const pairs = Object.entries(query ?? {})
    .slice(0, 50)
    .flatMap(([name, value]) => [value].flat().map((one) => `${encoded(name)}=${encoded(one)}`));
  const filled = path.replace(/\{(\w+)\}/g, (_: string, name: string) => encoded(inPath[name]));
  // The server refuses longer headers before any route sees them.
  const url = `${filled}?${pairs.join('&')}`.slice(0, 12_000);
  return { url, headers, body: file ?? JSON.stringify(json) };
}
