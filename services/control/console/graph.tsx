import { inWords, toneOf } from './parts.tsx';

export interface GraphStep {
  id: string;
  does: string;
  needs: string[];
  on_failure_of: string[];
  state?: string;
}

const WIDTH = 168;
const HEIGHT = 72;
const COLUMN_GAP = 44;
const ROW_GAP = 18;
const MOST_DRAWN = 200;
const clip = (text: string) => (text.length > 21 ? `${text.slice(0, 20)}…` : text);

/** Each step stands one column after the last that it waits for. They come in an order that allows one pass. */
function layOut(steps: GraphStep[]) {
  const places = new Map<string, { column: number; x: number; y: number }>();
  const rowsIn: number[] = [];
  for (const { id, needs, on_failure_of } of steps) {
    const column = Math.max(-1, ...[...needs, ...on_failure_of].map((each) => places.get(each)?.column ?? 0)) + 1;
    const row = rowsIn[column] ?? 0;
    rowsIn[column] = row + 1;
    places.set(id, { column, x: 2 + column * (WIDTH + COLUMN_GAP), y: 2 + row * (HEIGHT + ROW_GAP) });
  }
  return {
    places,
    width: rowsIn.length * (WIDTH + COLUMN_GAP) - COLUMN_GAP + 4,
    height: Math.max(...rowsIn) * (HEIGHT + ROW_GAP) - ROW_GAP + 4,
  };
}

/** The steps that each waits for, less those that it waits for through another anyway. */
function directNeeds(steps: GraphStep[]): Map<string, string[]> {
  const before = new Map<string, Set<string>>();
  const through = (needs: string[]) => new Set(needs.flatMap((each) => [...(before.get(each) ?? [])]));
  for (const { id, needs } of steps) before.set(id, new Set([...needs, ...through(needs)]));
  return new Map(steps.map(({ id, needs }) => [id, needs.filter((each) => !through(needs).has(each))]));
}

export function Graph({ steps }: { steps: GraphStep[] }) {
  if (!steps.length) return null;
  if (steps.length > MOST_DRAWN) return <p class="empty">With {steps.length} steps, it is too large to draw.</p>;
  const { places, width, height } = layOut(steps);
  const direct = directNeeds(steps);

  function edge(from: string, to: string, kind: string) {
    const source = places.get(from);
    const target = places.get(to);
    if (!source || !target) return null;
    const fromY = source.y + HEIGHT / 2;
    const toY = target.y + HEIGHT / 2;
    const bend = target.x - COLUMN_GAP;
    const path = `M${source.x + WIDTH},${fromY} H${bend} C${bend + 24},${fromY} ${bend + 16},${toY} ${target.x - 2},${toY}`;
    return <path key={`${kind} ${from} ${to}`} class={`edge ${kind}`} d={path} marker-end="url(#arrow)" />;
  }
  const words = steps.map(({ id, needs }) => (needs.length ? `${id} after ${needs.join(' and ')}` : id)).join('; ');
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <figure class="graph" tabIndex={0} aria-label="Graph of the steps">
      <svg width={width} height={height} role="img" aria-label={words}>
        <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto">
          <path d="M0,0 8,4 0,8z" />
        </marker>
        {steps.flatMap(({ id, on_failure_of }) => [
          ...(direct.get(id) ?? []).map((from) => edge(from, id, 'needs')),
          ...on_failure_of.map((from) => edge(from, id, 'failure')),
        ])}
        {steps.map(({ id, does, state = '' }) => (
          <g
            key={id}
            class={`node ${toneOf(state)}`}
            transform={`translate(${places.get(id)?.x} ${places.get(id)?.y})`}
          >
            <title>{`${id}: ${does}`}</title>
            <rect width={WIDTH} height={HEIGHT} rx="8" />
            <text x="12" y={state ? 22 : 31} class="name">
              {clip(id)}
            </text>
            <text x="12" y={state ? 41 : 50}>
              {clip(does)}
            </text>
            <text x="12" y="60" class="stands">
              {inWords(state)}
            </text>
          </g>
        ))}
      </svg>
    </figure>
  );
}
