/** A thousand phones send to a server that folds, analyses and serves the map, until it is killed. */
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCount } from '../../server/core/wording.ts';
import type { TrackDays } from '../../server/http/schemas/tracks.ts';
import { FIRST_PARTICIPANT_ID } from '../../server/simulation/cohort.ts';
import { type Bench, emptyHome, modetrail, simulatedFile } from './bench.ts';
import { Phone, type Tally } from './live-phones.ts';
import { measureStore } from './live-store.ts';
import { execute } from './measure.ts';
import { answerMs, ask, askJson, printLatencies, type RunningServer, startServer } from './serving.ts';

const PHONES = 1000;
/** The phones' participants have about a week of points already, which each analysis reads again. */
const HISTORY_ROWS = 2_000_000;
const SECONDS = 30;
const TICK_MS = 4;
const MAP_GAP_MS = 100;
const POLL_GAP_MS = 2000;
const DATASET = 'api/v1/datasets/default';
const IDS = Array.from({ length: PHONES }, (_, index) => String(FIRST_PARTICIPANT_ID + index));

async function makeTokens(bench: Bench, ...flags: string[]): Promise<string[]> {
  const { output } = await execute(modetrail(bench, 'tokens', 'create', '--json', ...flags));
  return JSON.parse(output).tokens.map(({ token }: { token: string }) => token);
}

async function dayUrls(dataset: string, login: RequestInit): Promise<string[]> {
  const urls: string[] = [];
  for (const id of IDS.slice(0, 50)) {
    const { days } = await askJson<TrackDays>(`${dataset}/track/days?participant=${id}`, login);
    urls.push(...days.slice(0, 1).map(({ day }) => `${dataset}/track?participant=${id}&day=${day}`));
  }
  return urls;
}

/** Open loop: requests fall due at a set rate, whatever the server does. */
function startSending(phones: readonly Phone[], rate: number): NodeJS.Timeout {
  const startMs = performance.now();
  const dueMs = (request: number): number => startMs + (1000 * request) / rate;
  let sent = 0;
  return setInterval(() => {
    for (const nowMs = performance.now(); dueMs(sent) <= nowMs; sent++) phones[sent % phones.length].send(dueMs(sent));
  }, TICK_MS);
}

async function timeUntil(endMs: number, gapMs: number, urls: readonly string[], login: RequestInit): Promise<number[]> {
  const timesMs: number[] = [];
  while (performance.now() < endMs) {
    timesMs.push(await answerMs(urls[timesMs.length % urls.length], login));
    await sleep(Math.min(gapMs, Math.max(0, endMs - performance.now())));
  }
  return timesMs;
}

async function loadAndKill(server: RunningServer, phones: Phone[], rate: number, login: RequestInit): Promise<void> {
  const dataset = `${server.url}/${DATASET}`;
  const days = await dayUrls(dataset, login);
  const idle = await timeUntil(performance.now() + 3000, 10, days, login);
  const tally: Tally = { latenciesMs: [], refused: 0 };
  for (const phone of phones) await phone.connect(tally);
  const startMs = performance.now();
  const sending = startSending(phones, rate);
  try {
    // The list is there from the first message on.
    await sleep(1000);
    const [map, polls] = await Promise.all([
      timeUntil(startMs + 1000 * SECONDS, MAP_GAP_MS, days, login),
      timeUntil(startMs + 1000 * SECONDS, POLL_GAP_MS, [`${dataset}/live/participants`], login),
    ]);
    const seconds = (performance.now() - startMs) / 1000;
    const latenciesMs = [...tally.latenciesMs];
    await server.stop('SIGKILL');
    printLatencies(`${formatCount(PHONES)} phones, ${formatCount(rate)} requests due a second`, {
      "a phone's request, from when it was due": latenciesMs,
      "a participant's day": map,
      'the same before the load': idle,
      'the list of live participants': polls,
    });
    const acknowledged = formatCount(Math.floor(latenciesMs.length / seconds));
    console.log(`\nAcknowledged: ${acknowledged} a second for ${seconds.toFixed(0)} s. Refused: ${tally.refused}.`);
  } finally {
    clearInterval(sending);
  }
}

async function checkStored(
  dataset: string,
  phones: readonly Phone[],
  startMs: number,
  login: RequestInit,
): Promise<void> {
  const rowsOf = async (table: string): Promise<string[][]> => {
    const from = new Date(startMs - 86_400_000).toISOString().slice(0, 10);
    const lines = (await (await ask(`${dataset}/exports/${table}?from=${from}`, login)).text()).split('\n');
    return lines.map((line) => line.split(',', 2));
  };
  const points = new Set((await rowsOf('points')).map(([id, time]) => `${id} ${Date.parse(time)}`));
  const samples = new Map<string, number>();
  for (const [id] of await rowsOf('samples')) samples.set(id, (samples.get(id) ?? 0) + 1);
  const sent = { points: 0, samples: 0, lost: 0 };
  for (const [index, { acknowledged }] of phones.entries()) {
    sent.points += acknowledged.pointsMs.length;
    sent.samples += acknowledged.samples;
    sent.lost += acknowledged.pointsMs.filter((timeMs) => !points.has(`${IDS[index]} ${timeMs}`)).length;
    sent.lost += Math.max(0, acknowledged.samples - (samples.get(IDS[index]) ?? 0));
  }
  const all = `${formatCount(sent.points)} acknowledged points and ${formatCount(sent.samples)} samples`;
  console.log(`After kill -9 and a restart, ${sent.lost} of ${all} are missing.`);
  if (sent.lost > 0) throw new Error('Acknowledged data was lost.');
}

export async function benchLive(bench: Bench & { readonly rate: number }): Promise<void> {
  await emptyHome(bench);
  await execute(modetrail(bench, 'import', await simulatedFile(bench, HISTORY_ROWS, ['--participants', `${PHONES}`])));
  await execute(modetrail(bench, 'analyse'));
  const tokens = await makeTokens(bench, '--role', 'send', ...IDS.flatMap((id) => ['--participant', id]));
  const login = { headers: { authorization: `Bearer ${(await makeTokens(bench, '--role', 'manage'))[0]}` } };
  const before = await measureStore(bench);
  const startMs = 1000 * Math.floor(Date.now() / 1000);
  let server = await startServer(bench, '--require-token');
  const live = new URL(`${server.url}/${DATASET}/live`);
  const phones = tokens.map((token, index) => new Phone(index, live, token, startMs));
  try {
    await loadAndKill(server, phones, bench.rate, login);
    const killedAt = new Date();
    server = await startServer(bench, '--require-token');
    await checkStored(`${server.url}/${DATASET}`, phones, startMs, login);
    const after = await measureStore(bench, killedAt);
    const bytes = (after.chunkBytes - before.chunkBytes) / (after.points - before.points);
    console.log(`Chunks grew by ${bytes.toFixed(1)} bytes a point.`);
    console.log(
      `Folds: ${after.revision - before.revision}. Runs completed under load: ${after.lastRun - before.lastRun}.`,
    );
  } finally {
    for (const phone of phones) phone.close();
    await server.stop();
  }
}
