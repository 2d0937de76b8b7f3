import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { countOf } from '../format.ts';
import { IconButton } from '../panels/icon.tsx';
import { Notices } from '../panels/message.tsx';
import type { Dataset, UploadResult } from '../types.ts';
import { DEFAULT_DATASET, type Upload } from './use-upload.ts';

interface Props {
  readonly upload: Upload;
  readonly datasets: readonly Dataset[];
  readonly suggestedDataset: string | undefined;
}

export function UploadCard({ upload, datasets, suggestedDataset = DEFAULT_DATASET }: Props): VNode | null {
  const { state } = upload;
  if (state === null) return null;
  return (
    <section class="card upload-card" aria-label="Upload" aria-live="polite">
      <div class="card-title">
        <h2>{state.file.name}</h2>
        {!upload.busy && <IconButton icon="close" label="Close" onClick={upload.dismiss} />}
      </div>
      {state.step === 'choosing' && (
        <DatasetForm
          datasets={datasets}
          suggested={suggestedDataset}
          onSubmit={(dataset): void => upload.send(state.file, dataset)}
        />
      )}
      {state.step === 'sending' && <Progress sentFraction={state.sentFraction} onCancel={state.cancel} />}
      {state.step === 'done' && <Summary result={state.result} />}
      {state.step === 'failed' && (
        <div role="alert">
          <h3 class="failed">The upload failed</h3>
          <p>{state.message}</p>
        </div>
      )}
    </section>
  );
}

interface DatasetFormProps {
  readonly datasets: readonly Dataset[];
  readonly suggested: string;
  readonly onSubmit: (dataset: string) => void;
}

function DatasetForm({ datasets, suggested, onSubmit }: DatasetFormProps): VNode {
  const [typed, setTyped] = useState(suggested);
  const input = useRef<HTMLInputElement>(null);
  const name = typed.trim();
  const existing = datasets.find((dataset) => dataset.name === name);
  useEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  return (
    <form
      onSubmit={(event): void => {
        event.preventDefault();
        onSubmit(name);
      }}
    >
      <label for="upload-dataset">Import into dataset</label>
      <div class="row">
        <input
          id="upload-dataset"
          ref={input}
          type="text"
          required
          pattern=".*\S.*"
          autocomplete="off"
          value={typed}
          onInput={(event): void => setTyped(event.currentTarget.value)}
        />
        <button type="submit" class="button primary">
          Import
        </button>
      </div>
      <p class="muted">
        {existing
          ? `Adds to its ${countOf(existing.participants, 'participant')}. Type another name to keep the file apart.`
          : 'Starts a new dataset.'}
      </p>
    </form>
  );
}

function Progress({ sentFraction, onCancel }: { sentFraction: number; onCancel: () => void }): VNode {
  // Once the server has the whole file it may already have stored it, so cancelling is no longer offered.
  if (sentFraction >= 1) {
    return (
      <label>
        Importing and analysing… <progress />
      </label>
    );
  }
  return (
    <div class="row">
      <label aria-live="off">
        Uploading… {Math.floor(100 * sentFraction)}% <progress value={sentFraction} />
      </label>
      <button type="button" class="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

function Summary({ result }: { result: UploadResult }): VNode {
  const { pointsAdded, participants, repeats, rejects, notices } = result;
  return (
    <>
      <p>
        {pointsAdded > 0
          ? `Added ${countOf(pointsAdded, 'point')} of ${countOf(participants, 'participant')}.`
          : 'No new points.'}
        {repeats > 0 && ` Skipped ${countOf(repeats, 'exact repeat')}.`}
        {rejects > 0 && ` Rejected ${countOf(rejects, 'row')}; “modetrail export rejects” says why.`}
      </p>
      {notices.length > 0 && <Notices notices={notices} />}
    </>
  );
}
