import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { Caller } from '../../server/core/caller.ts';
import { type ServerOptions, startWebServer } from '../../server/http/server.ts';
import { createTokens } from '../../server/jobs/tokens.ts';
import { newStudy } from './study.ts';

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** A new study, served in this process. `path` is under `/api/v1`. */
export async function servedStudy(options: ServerOptions = {}) {
  const study = await newStudy();
  const server = await startWebServer(study.context.services, '127.0.0.1', 0, options);
  onTestFinished(() => server.close());
  const api = `${server.url}/api/v1`;
  /** Unlike `fetch`, this lets a test set the Host header. */
  const ask = async (
    path: string,
    headers = {},
    body?: string | Uint8Array,
    method = body === undefined ? 'GET' : 'POST',
  ) => {
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const asking = request(api + path, { method, headers: { ...length, ...headers }, agent: false });
    const [response]: IncomingMessage[] = await once(asking.end(body), 'response');
    const content = await text(response);
    const isJson = response.headers['content-type']?.startsWith('application/json');
    return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(content) : content };
  };
  const send = (method: string, path: string, body: unknown = {}, headers = {}) =>
    ask(path, { 'content-type': 'application/json', ...headers }, JSON.stringify(body), method);
  const tokenFor = async (caller: Caller) => (await createTokens(study.context, [caller]))[0].token;
  return { ...study, server, address: new URL(server.url), api, ask, send, tokenFor };
}
