import type { ParameterList } from '../../server/http/schemas/parameters.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import type { PageProps } from '../state/page-props.ts';

export interface TabProps extends PageProps {
  readonly specs: ParameterList;
  readonly latest: LatestRuns;
}

export type LatestRules = NonNullable<LatestRuns['rules']>;
