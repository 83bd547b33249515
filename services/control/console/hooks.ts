import { useEffect, useState } from 'preact/hooks';
import { api } from './api.ts';

export interface Loading<T> {
  data?: T;
  error?: Error;
  reload(): void;
}

/** What the API has at a path. With `every`, it is read again that many milliseconds later, while the tab is in view. */
export function useApi<T>(path: string, every?: number): Loading<T> {
  const [got, setGot] = useState<{ path: string; data?: T; error?: Error }>();
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    const leaving = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    async function load(isFirst = false) {
      if (isFirst || !document.hidden) {
        const outcome = await api<T>(path, leaving).then(
          (data) => ({ data }),
          (error) => ({ error }),
        );
        if (leaving.signal.aborted) return;
        const isRefused = 'error' in outcome && outcome.error.code !== 'unavailable';
        // What was on the screen outlasts an outage, and so does what the user has typed into it.
        setGot((had) => ({ path, data: had?.path === path && !isRefused ? had.data : undefined, ...outcome }));
        // Each refusal is audited, so one is not asked for again.
        if (isRefused) return;
      }
      if (every) timer = setTimeout(load, every);
    }
    void load(true);
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [path, every, reloads]);
  return { ...(got?.path === path && got), reload: () => setReloads((before) => before + 1) };
}

/** Something that the user sets off. It is `busy` meanwhile, and keeps its `error`. Its button is only `aria-disabled`, to keep the focus. */
export function useAction() {
  const [state, setState] = useState<{ busy?: boolean; error?: Error }>({});
  function run(work: () => Promise<unknown>): void {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({}),
      (error) => setState({ error }),
    );
  }
  return { ...state, run };
}

/** Pages through a list that starts with its newest. `before` is where the shown page starts, and absent on the first. */
export function usePages<Cursor>() {
  const [cursors, setCursors] = useState<Cursor[]>([]);
  return {
    before: cursors.at(-1),
    older: (before: Cursor) => setCursors([...cursors, before]),
    newer: () => setCursors(cursors.slice(0, -1)),
    newest: () => setCursors([]),
  };
}

/** The parts of the address after `#/`. */
export function useRoute(): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash
    .slice(2)
    .split('/')
    .map((part) => new URLSearchParams(`=${part}`).get('') ?? '');
}

export const linkTo = (...parts: (string | number)[]) => `#/${parts.map(encodeURIComponent).join('/')}`;

/** Handles a form's submission, with its fields by name. */
export const onForm = (act: (fields: Record<string, string>, form: HTMLFormElement) => void) => (event: Event) => {
  event.preventDefault();
  const form = event.currentTarget as HTMLFormElement;
  act(Object.fromEntries(new FormData(form)) as Record<string, string>, form);
};
