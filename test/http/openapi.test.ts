import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { ROUTES } from '../../server/http/routes/index.ts';
import { servedStudy } from '../support/server.ts';

test('the served document is valid OpenAPI 3.1, and has every route', async () => {
  const { ask } = await servedStudy();
  const { body: document } = await ask('/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(new Set(ROUTES.map(({ id }) => id)).size).toBe(ROUTES.length);
  expect(document.paths['/datasets/{dataset}/rejects'].get.parameters).toContainEqual(
    expect.objectContaining({ name: 'limit', schema: { type: 'integer', minimum: 1, maximum: 1000, default: 100 } }),
  );
  for (const { id, method, path, access } of ROUTES) {
    const described = document.paths[path][method.toLowerCase()];
    expect(described).toMatchObject({ operationId: id, 'x-role': access });
    const inPath = described.parameters.filter((parameter: { in: string }) => parameter.in === 'path');
    expect(inPath.map(({ name }: { name: string }) => `{${name}}`)).toEqual(path.match(/\{\w+\}/g) ?? []);
  }
});
