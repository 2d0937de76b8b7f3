import type { VNode } from 'preact';
import type { Aggregates } from '../../server/http/schemas/cohort.ts';
import { formatCount, formatDistance, formatDuration, formatPercent } from '../format.ts';
import { Figures, Section } from '../ui/sheet.tsx';
import { ModeName } from '../ui/swatch.tsx';

type Modes = Aggregates['modes'];

const MEASURES = [
  { key: 'trips', label: 'Trips', format: formatCount },
  { key: 'legs', label: 'Legs', format: formatCount },
  { key: 'distanceM', label: 'Distance', format: formatDistance },
  { key: 'durationMs', label: 'Time', format: formatTime },
] as const;

function formatTime(ms: number): string {
  const hours = ms / 3_600_000;
  return hours < 10 ? formatDuration(ms / 1000) : `${formatCount(Math.round(hours))} h`;
}

function totalOf(modes: Modes, key: (typeof MEASURES)[number]['key']): number {
  return modes.reduce((sum, mode) => sum + mode[key], 0);
}

export function Headline({ aggregates }: { readonly aggregates: Aggregates }): VNode {
  const { participants, points, days, coverage, modes } = aggregates;
  const trips = totalOf(modes, 'trips');
  return (
    <Figures
      figures={[
        ['Participants', formatCount(participants)],
        ['Points', formatCount(points)],
        ['Days with data', formatCount(days)],
        ['Time recorded', formatPercent(coverage, 0)],
        ['Trips', formatCount(trips)],
        ['Trips a day', days === 0 ? '–' : (trips / days).toFixed(1)],
        ['Distance', formatDistance(totalOf(modes, 'distanceM'))],
      ]}
    />
  );
}

export function ModalSplit({ modes }: { readonly modes: Modes }): VNode {
  if (modes.length === 0) {
    return (
      <Section title="Modal split">
        <p class="placeholder">The diaries hold no travel.</p>
      </Section>
    );
  }
  return (
    <Section title="Modal split" lead="A trip counts under the mode that covers most of its distance.">
      <table class="cohort-split">
        <thead>
          <tr>
            <th scope="col">Mode</th>
            {MEASURES.map(({ label }) => (
              <th scope="col" key={label}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {modes.map((amounts) => (
            <tr key={amounts.mode}>
              <th scope="row">
                <ModeName mode={amounts.mode} />
              </th>
              {MEASURES.map(({ key, format }) => {
                const share = amounts[key] / (totalOf(modes, key) || 1);
                return (
                  <td key={key}>
                    {formatPercent(share)}
                    <span class="cohort-bar">
                      <span style={{ width: formatPercent(share), background: `var(--${amounts.mode})` }} />
                    </span>
                    <small class="muted">{format(amounts[key])}</small>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
