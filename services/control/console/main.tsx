import './console.css';
import { type ComponentType, render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { control } from './api.ts';
import { linkTo, useApi, useRoute } from './hooks.ts';
import { Loaded } from './parts.tsx';
import { Audit } from './screens/audit.tsx';
import { Chat } from './screens/chat.tsx';
import { Consents } from './screens/consents.tsx';
import { DeadLetters } from './screens/dead-letters.tsx';
import { Inbox } from './screens/inbox.tsx';
import { Login } from './screens/login.tsx';
import { Loops } from './screens/loops.tsx';
import { Partners } from './screens/partners.tsx';
import { Workflows } from './screens/workflows.tsx';
import { finishLogin, setToken, setup, token } from './session.ts';

/** Chat has no component here: it stays in the page, so that an answer can come while another screen is open. */
const SCREENS: [path: string, title: string, Screen?: ComponentType<{ id?: string }>][] = [
  ['chat', 'Chat'],
  ['inbox', 'Inbox', Inbox],
  ['loops', 'Loops', Loops],
  ['workflows', 'Workflows', Workflows],
  ['partners', 'Partners', Partners],
  ['consents', 'Consents', Consents],
  ['audit', 'Audit', Audit],
  ['dead-letters', 'Dead letters', DeadLetters],
];

function Console({ user }: { user: string }) {
  const [wanted, id] = useRoute();
  const heading = useRef<HTMLHeadingElement>(null);
  const [shown = 'chat', title = 'Chat', Screen] = SCREENS.find(([path]) => path === wanted) ?? [];
  useEffect(() => {
    document.title = `${title} · Parley`;
    heading.current?.focus();
  }, [title, id]);
  return (
    <div class="shell">
      <header>
        <p class="brand">
          Parley <span class="quiet">{setup.org}</span>
        </p>
        <nav aria-label="Screens">
          {SCREENS.map(([path, name]) => (
            <a key={path} href={linkTo(path)} aria-current={path === shown ? 'page' : undefined}>
              {name}
            </a>
          ))}
        </nav>
        <p class="who">
          <bdi>{user}</bdi>{' '}
          <button type="button" onClick={() => setToken(undefined)}>
            Log out
          </button>
        </p>
      </header>
      <main>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        <div hidden={Boolean(Screen)}>
          <Chat />
        </div>
        {Screen && <Screen id={id} />}
      </main>
    </div>
  );
}

const LoggedIn = () => (
  <Loaded from={useApi<{ id: string }>(control`/whoami`)}>{({ id }) => <Console user={id} />}</Loaded>
);

function App({ problem: atFirst }: { problem?: string }) {
  const [{ problem, current }, setSession] = useState({ problem: atFirst, current: token() });
  useEffect(
    () =>
      addEventListener('session', (event) => setSession({ problem: (event as CustomEvent).detail, current: token() })),
    [],
  );
  return current ? <LoggedIn key={current} /> : <Login problem={problem} />;
}

const problem = await finishLogin().catch((error) => error.message);
render(<App problem={problem} />, document.body);
