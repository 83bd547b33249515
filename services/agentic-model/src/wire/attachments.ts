import { isUtf8 } from 'node:buffer';
import type { AgentRequest, Attachment } from '@parley/protocol';
import type { Endpoint } from '@parley/runtime';
import type { ChatCompletionContentPart as Part } from 'openai/resources/chat/completions';

export type Media = 'image_url' | 'file';

type Reader = Pick<Endpoint, 'fetches_images'>;

/** How the base64 of each format that models read begins. */
const SIGNATURES = {
  'image/png': 'iVBORw0KGg',
  'image/jpeg': '/9j/',
  'image/gif': 'R0lGOD',
  'image/webp': 'UklGR',
  'application/pdf': 'JVBERi0',
};
const TEXTUAL = /^text\/|[/+](json|xml|yaml|x-yaml|javascript|sql|toml|x-sh)$/;

/** A message's text and attachments: one text if possible, since not every server takes a list of parts. */
export function withAttachments(text: string, attachments: Attachment[], reader: Reader, media: Media[]) {
  const parts = [...(text ? [textPart(text)] : []), ...attachments.flatMap((each) => partsOf(each, reader, media))];
  const texts = parts.flatMap((part) => (part.type === 'text' ? [part.text] : []));
  return texts.length === parts.length ? texts.join('\n\n') : parts;
}

/** The kinds of attachment, other than text, that a request is sent with. */
export function mediaIn({ messages }: AgentRequest, reader: Reader, media: Media[]): Media[] {
  const attachments = messages.flatMap(({ role, attachments = [] }) => (role === 'user' ? attachments : []));
  const parts = attachments.flatMap((each) => partsOf(each, reader, media));
  return media.filter((kind) => parts.some(({ type }) => type === kind));
}

function partsOf(attachment: Attachment, reader: Reader, media: Media[]): Part[] {
  const { name, url, mime_type } = attachment;
  const link = url?.startsWith('data:') ? undefined : url;
  const heading = `[Attachment: ${[name, mime_type, link].filter(Boolean).join(', ')}]`;
  const part = partOf(attachment, reader);
  if (part?.type === 'text') return [textPart(`${heading}\n${part.text}`)];
  if (part && media.some((kind) => kind === part.type)) return [textPart(heading), part];
  return [textPart(`${heading}\nIts content could not be passed to you. Say so if you need it.`)];
}

function partOf({ type, name, url = '', content, mime_type }: Attachment, reader: Reader): Part | undefined {
  const [prefix, inlineType] = (content ?? url).match(/^data:([^;,]*)[^,]*;base64,/) ?? [];
  const mime = (inlineType || mime_type)?.split(';')[0]?.trim().toLowerCase();
  const body = prefix ? (content ?? url).slice(prefix.length) : content;
  if (body === undefined) {
    const isImage = type === 'image' || mime?.startsWith('image/');
    return isImage && reader.fetches_images && /^https?:\/\//i.test(url) ? imagePart(url) : undefined;
  }

  const isTextual = mime ? TEXTUAL.test(mime) : type !== 'image';
  const data = body.replace(/\r?\n/g, '');
  if (!/^[A-Za-z0-9+/]+={0,2}$/.test(data))
    return isTextual || !(mime && mime in SIGNATURES) ? textPart(body) : undefined;

  const formats = Object.entries(SIGNATURES);
  const [format] = formats.find(([each]) => each === mime) ?? formats.find(([, start]) => data.startsWith(start)) ?? [];
  if (format?.startsWith('image/')) return imagePart(`data:${format};base64,${data}`);
  if (format)
    return { type: 'file', file: { filename: name || 'file.pdf', file_data: `data:${format};base64,${data}` } };

  // A channel gives a `type` and sends text as it is. SLIM gives none and sends everything as base64.
  if (isTextual && type && !prefix) return textPart(body);
  const decoded = textIn(Buffer.from(data, 'base64'));
  if (decoded !== undefined) return textPart(decoded);
  // A short word can pass for base64.
  return isTextual && !prefix && data.length < 64 ? textPart(body) : undefined;
}

function textIn(bytes: Buffer): string | undefined {
  const text = isUtf8(bytes) ? bytes.toString() : undefined;
  return text && !/[^\P{Cc}\t\n\r\f]/u.test(text) ? text : undefined;
}

const textPart = (text: string): Part => ({ type: 'text', text });
const imagePart = (url: string): Part => ({ type: 'image_url', image_url: { url } });
