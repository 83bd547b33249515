import type { AgentRequest } from '@parley/protocol';
import type { Endpoint } from '@parley/runtime';
import type { Failure } from '../failure.ts';
import { type Media, mediaIn } from './attachments.ts';

/** The choices in writing a request on which providers disagree. */
export interface Dialect {
  max_tokens_field: NonNullable<Endpoint['max_tokens_field']>;
  include_usage: boolean;
  /** It refuses a tool call that lacks one of these, which another model's call does. */
  needs_reasoning?: boolean;
  needs_signature?: boolean;
  /** The attachments that it is sent as such. Others are only named. */
  media: Media[];
}

const ALL_MEDIA: Media[] = ['file', 'image_url'];

export function firstDialect({ max_tokens_field, include_usage, options }: Endpoint): Dialect {
  const inOptions = options?.max_completion_tokens ? 'max_completion_tokens' : 'max_tokens';
  return { max_tokens_field: max_tokens_field ?? inOptions, include_usage, media: ALL_MEDIA };
}

/** What is worth keeping of a dialect that worked. One broken picture says nothing about the next. */
export const lasting = (dialect: Dialect): Dialect => ({ ...dialect, media: ALL_MEDIA });

/** The dialect to try after a refusal that another might avoid. No change is made twice: `tried` records them. */
export function adapt(
  dialect: Dialect,
  { kind, status, cause, detail }: Failure,
  request: AgentRequest,
  endpoint: Endpoint,
  tried: Set<string>,
): Dialect | undefined {
  if (!status) return undefined;
  const words = `${detail} ${cause}`;
  const isRefused = kind === 'refused';
  const blames = (name: RegExp) => isRefused && name.test(words);
  const field = dialect.max_tokens_field;
  const isUnknown = /unsupported|not supported|unknown|unrecogni[sz]ed|not permitted|extra/i.test(words);
  // Some servers report a picture that they cannot read as their own fault, or as a missing model.
  const sent = isRefused || /image|multimodal/i.test(words) ? mediaIn(request, endpoint, dialect.media) : [];
  const without = (media: Media) => sent.includes(media) && { media: dialect.media.filter((each) => each !== media) };

  const otherField = field === 'max_tokens' ? 'max_completion_tokens' : 'max_tokens';

  const changes: Record<string, Partial<Dialect> | false> = {
    limit: isUnknown && blames(new RegExp(field)) && { max_tokens_field: otherField },
    usage: dialect.include_usage && blames(/stream_options|include_usage/) && { include_usage: false },
    reasoning: !dialect.needs_reasoning && !isUnknown && blames(/reasoning_content/) && { needs_reasoning: true },
    signature: !dialect.needs_signature && blames(/thought_signature/) && { needs_signature: true },
    files: without('file'),
    images: without('image_url'),
  };
  for (const [name, change] of Object.entries(changes)) {
    if (!change || tried.has(name)) continue;
    tried.add(name);
    return { ...dialect, ...change };
  }
  return undefined;
}
