import { isDeeperThan, isObject } from '@parley/protocol';

export type Fields = Record<string, unknown>;

/** A message's reasoning is stored once. Its `provider_data` has the name that it came under, with an empty value. */
export const REASONING_FIELDS = ['reasoning_content', 'reasoning'] as const;

/** Leaves room for the messages that a value travels in, which the bus refuses beyond 64 levels. */
export const MAX_DEPTH = 48;

/** Not every unknown field: some providers refuse fields that they wrote themselves. */
const OPAQUE = /^(extra_content|provider_specific_fields)$|reasoning_(?!content)|thinking_|signature|encrypted/i;

/** The fields of a block that arrive in pieces. */
const STREAMED = ['text', 'summary', 'thinking'];

/** Adds to `kept` the fields of a message, a call or a delta that their provider will want back. */
export function keepOpaque(kept: Fields, part: Fields, isDelta: boolean): void {
  for (const name in part) {
    const value = part[name];
    if (!OPAQUE.test(name) || !value || isDeeperThan(value, MAX_DEPTH)) continue;
    kept[name] = isDelta ? merge(kept[name], value) : value;
  }
}

function merge(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(later)) return later.reduce(addBlock, Array.isArray(earlier) ? earlier : []);
  if (!isObject(earlier) || !isObject(later)) return later || (earlier ?? later);
  const merged = Object.entries(later).map(([name, value]) => [name, merge(earlier[name], value)]);
  return { ...earlier, ...Object.fromEntries(merged) };
}

/** A signature covers a whole block of reasoning, so the block's pieces must be joined again. */
function addBlock(blocks: unknown[], block: unknown): unknown[] {
  const last = blocks.at(-1);
  const field = isObject(last) && !last.signature && STREAMED.find((name) => typeof last[name] === 'string');
  if (field && isObject(block) && block.type === last.type && block.index === last.index) {
    blocks[blocks.length - 1] = merge(last, { ...block, [field]: `${last[field]}${block[field] ?? ''}` });
  } else blocks.push(block);
  return blocks;
}
