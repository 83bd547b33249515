import { onForm, useAction } from '../hooks.ts';
import { Field, Problem } from '../parts.tsx';
import { beginLogin, setToken, setup } from '../session.ts';

export function Login({ problem }: { problem?: string }) {
  const { oidc, org } = setup;
  const { error, run } = useAction();
  const words = problem ?? setup.problem;
  return (
    <main class="login">
      <h1>Parley</h1>
      <p class="quiet">The console of {org}</p>
      <Problem error={error ?? (words ? new Error(words) : undefined)} />
      {oidc && (
        <button type="button" class="primary" onClick={() => run(() => beginLogin(oidc))}>
          Log in with your organisation
        </button>
      )}
      <form onSubmit={onForm(({ token = '' }) => setToken(token.replace(/^\s*bearer |[^!-~]/gi, '')))}>
        <Field label={oidc ? 'Or paste a token' : 'Token'} name="token" type="password" required />
        <button type="submit" class={oidc ? '' : 'primary'}>
          Log in
        </button>
      </form>
      <p class="quiet">
        An operator makes one with <code>parley token --user NAME</code>.
      </p>
    </main>
  );
}
