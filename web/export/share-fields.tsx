import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Navigate } from '../state/use-address.ts';
import { type Choice, KEY_FILE, type Share } from './choice.ts';
import { NumberField } from './row-fields.tsx';
import { saveBlob } from './save-blob.ts';

const KEY_BYTES = 32;

interface Props {
  readonly choice: Choice;
  readonly navigate: Navigate;
  readonly onKey: (key: string) => void;
}

function ShareOptions({ share, choice, navigate, onKey }: Props & { readonly share: Share }): VNode {
  const keyId = useId();
  function makeKey(): void {
    const bytes = crypto.getRandomValues(new Uint8Array(KEY_BYTES));
    const key = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    saveBlob(new Blob([`${key}\n`]), KEY_FILE);
    onKey(key);
  }
  return (
    <div class="export-share">
      <div class="export-fields">
        <div class="field export-key">
          <span id={keyId}>Secret key</span>
          <div>
            <input
              type="password"
              autocomplete="off"
              aria-labelledby={keyId}
              value={share.key}
              onInput={(event): void => onKey(event.currentTarget.value.trim())}
            />
            <button type="button" class="button" onClick={makeKey}>
              Save a new key
            </button>
          </div>
          <small>The same key gives the same pseudonyms. Keep it, and never send it with the data.</small>
        </div>
        <NumberField
          label="Home radius, in metres"
          min={100}
          usual={200}
          value={share.homeRadiusM}
          onChange={(radius): void => navigate({ radius }, 'replace')}
        />
        {choice.table.options.includes('zones') && (
          <NumberField
            label="Fewest people in a flow"
            min={2}
            usual={5}
            value={share.minPeople}
            onChange={(people): void => navigate({ people }, 'replace')}
          />
        )}
      </div>
      <p class="muted">
        This is not anonymous. Whoever knows where a participant was at a few times can still pick out their track.
      </p>
    </div>
  );
}

export function ShareFields(props: Props): VNode | null {
  const { share, table } = props.choice;
  const canShare = table.options.includes('share');
  if (!canShare && !share) return null;
  return (
    <>
      <label class="export-check">
        <input
          type="checkbox"
          checked={share !== undefined}
          onChange={(): void => props.navigate({ share: share ? null : 'true' }, 'replace')}
        />
        For sharing: pseudonyms, and nothing near a home
      </label>
      {share && canShare && <ShareOptions {...props} share={share} />}
    </>
  );
}
