import type { ComponentChildren, VNode } from 'preact';
import type { Parameter } from '../../server/http/schemas/parameters.ts';
import { countOf } from '../format.ts';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import type { Run } from '../state/use-run.ts';
import { Section } from '../ui/sheet.tsx';
import type { Draft } from './draft.ts';
import { ParameterField } from './parameter-field.tsx';
import { RunStatus } from './run-status.tsx';

export interface FieldGroup {
  readonly title: string;
  readonly names: readonly string[];
}

interface Props extends Pick<PageProps, 'dataset' | 'address' | 'navigate'> {
  readonly draft: Draft;
  /** The first is open. Parameters that are in no group come last, under "Other". */
  readonly groups: readonly FieldGroup[];
  readonly run: Run;
  /** If the method has one: the model chosen, that of the last run, and the field to choose another. */
  readonly model?: { readonly chosen: string; readonly applied: string; readonly field: ComponentChildren };
}

export function ThresholdForm({ dataset, address, navigate, draft, groups, run, model }: Props): VNode {
  const { specs, applied, values, changed, invalid } = draft;
  const others = specs.map(({ name }) => name).filter((name) => !groups.some(({ names }) => names.includes(name)));
  const changes = changed.length + Number(model?.chosen !== model?.applied);
  const canManage = useCanManage();
  const canApply = invalid.length === 0 && !run.isRunning;

  function setAll(textOf: (spec: Parameter) => string | null): void {
    navigate(Object.fromEntries(specs.map((spec) => [spec.name, textOf(spec)])));
  }
  function discard(): void {
    navigate({ ...Object.fromEntries(specs.map(({ name }) => [name, null])), ...(model && { model: null }) });
  }
  function group({ title, names }: FieldGroup, index: number): VNode {
    const edited = names.filter((name) => changed.includes(name) || invalid.includes(name)).length;
    return (
      <details key={title} open={index === 0}>
        <summary>
          {title} {edited > 0 && <small class="muted">{edited} changed</small>}
        </summary>
        {names
          .flatMap((name) => specs.filter((spec) => spec.name === name))
          .map((spec) => (
            <ParameterField key={spec.name} spec={spec} draft={draft} address={address} navigate={navigate} />
          ))}
      </details>
    );
  }

  const restore = (
    <button
      type="button"
      class="text-button"
      onClick={(): void => setAll((spec) => (spec.default === applied[spec.name] ? null : String(spec.default)))}
    >
      Reset all to defaults
    </button>
  );
  return (
    <Section title="Thresholds" actions={specs.some((spec) => values[spec.name] !== spec.default) && restore}>
      {model?.field}
      <div class="threshold-groups">
        {[...groups, { title: 'Other', names: others }].filter(({ names }) => names.length > 0).map(group)}
      </div>
      {!canManage && <p class="muted">You can try values here. Only a manager can apply them.</p>}
      <p class="muted" role="status">
        {invalid.length > 0 && `${countOf(invalid.length, 'value')} must be corrected first.`}
        {canManage && invalid.length === 0 && changes > 0 && `${countOf(changes, 'change')} not applied yet.`}
        {canManage &&
          invalid.length + changes === 0 &&
          (run.result ? 'Applied. Maps and exports now follow these values.' : 'Nothing is stored until you apply it.')}
      </p>
      <RunStatus of={run} />
      <div class="row">
        {canManage && (
          <button
            type="button"
            class="button primary"
            aria-disabled={!canApply}
            onClick={canApply ? (): void => run.apply({ ...values, model: model?.chosen }) : undefined}
          >
            Apply to{' '}
            {dataset.participants === 1 ? 'the participant' : `all ${countOf(dataset.participants, 'participant')}`}
          </button>
        )}
        {invalid.length + changes > 0 && (
          <button type="button" class="button" onClick={discard}>
            Discard
          </button>
        )}
      </div>
    </Section>
  );
}
