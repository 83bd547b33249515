import { useState } from 'preact/hooks';
import { api, control } from '../api.ts';
import { useAction } from '../hooks.ts';
import { Problem, Time } from '../parts.tsx';

type Verified = { verified: true; size: number; root: string; signed_size: number; signed_at?: string };
type Verdict = Verified | { verified: false; problem: string };

function toneOfVerdict(verdict: Verdict): string {
  if (!verdict.verified) return 'bad';
  return verdict.signed_at ? 'good' : 'wary';
}

export function Verify() {
  const { busy, error, run } = useAction();
  const [verdict, setVerdict] = useState<Verdict>();
  function verify(): void {
    setVerdict(undefined);
    run(() => api<Verdict>(control`/audit/verify`, { body: {} }).then(setVerdict));
  }
  const hint = busy
    ? 'Hashing every record…'
    : 'Hash every record again, and compare with the newest signed checkpoint.';
  return (
    <section class={`card ${verdict ? toneOfVerdict(verdict) : ''}`} aria-label="Verification">
      <div class="row">
        <p role="status">{verdict?.verified ? <Findings of={verdict} /> : hint}</p>
        <button type="button" class="primary" aria-disabled={busy} onClick={verify}>
          Verify the log
        </button>
      </div>
      <Problem error={verdict?.verified === false ? new Error(`Not verified. ${verdict.problem}`) : error} />
    </section>
  );
}
function Findings({ of: { size, signed_size, signed_at } }: { of: Verified }) {
  return (
    <>
      <strong>Verified: {size.toLocaleString()} records.</strong>{' '}
      {signed_at ? (
        <>
          The first {signed_size.toLocaleString()} are those that were signed on <Time at={signed_at} />.
        </>
      ) : (
        'No checkpoint by a current key is on file, so this shows only that the log agrees with itself.'
      )}
    </>
  );
}
