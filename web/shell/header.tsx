import type { VNode } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { Navigate } from '../state/use-address.ts';
import { Link } from '../ui/link.tsx';
import { Account, type Login } from './account.tsx';
import { hasOnlyMotion, PAGES, PAGES_OF_POINTS, type PageName } from './pages.ts';

interface Props {
  readonly page: PageName;
  readonly pages: readonly PageName[];
  readonly login: Login | null;
  readonly datasets: readonly Dataset[];
  readonly chosen: Dataset | undefined;
  readonly navigate: Navigate;
}

export function Header({ page, pages, login, datasets, chosen, navigate }: Props): VNode {
  function choose(name: string): void {
    const wouldBeEmpty =
      hasOnlyMotion(datasets.find((dataset) => dataset.name === name)) && PAGES_OF_POINTS.includes(page);
    navigate({ dataset: name, page: wouldBeEmpty ? 'motion' : page, participant: null, day: null });
  }
  return (
    <header class="header">
      <h1>
        <img src="icon.svg" alt="" width={26} height={26} />
        modetrail
      </h1>
      {datasets.length > 0 && (
        <>
          <nav aria-label="Pages">
            {pages.map((name) => (
              <Link key={name} to={{ page: name }} navigate={navigate} isCurrent={name === page}>
                {PAGES[name].label}
              </Link>
            ))}
          </nav>
          <label class="dataset-choice">
            <span class="muted">Dataset</span>
            <select value={chosen?.name ?? ''} onChange={({ currentTarget }): void => choose(currentTarget.value)}>
              {!chosen && <option value="">Choose…</option>}
              {datasets.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        </>
      )}
      {login && <Account {...login} />}
    </header>
  );
}
