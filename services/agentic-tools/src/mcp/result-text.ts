import { isUtf8 } from 'node:buffer';
import { z } from 'zod';

const text = z.string().optional();
const Part = z.object({ uri: text, name: text, mimeType: text, text, data: text, blob: text });
const Block = Part.extend({ type: z.string(), resource: Part.optional() });

/** Looser than the SDK's schema, so that a kind of content from a later protocol version does not fail the call. */
export const CallResult = z.object({
  content: z.array(Block).nullish(),
  structuredContent: z.unknown().optional(),
  isError: z.boolean().nullish(),
});

/** An MCP result as the text that a model reads. What text cannot carry is named. */
export function resultText({ content, structuredContent }: z.infer<typeof CallResult>): string {
  const parts = (content ?? []).map(blockText);
  // A server that sends both is meant to say the same in each.
  const hasText = content?.some((block) => block.type === 'text' && block.text);
  if (structuredContent != null && !hasText) parts.push(JSON.stringify(structuredContent));
  return parts.filter(Boolean).join('\n');
}

function blockText(block: z.infer<typeof Block>): string {
  if (block.type === 'text') return block.text ?? '';
  if (block.type === 'resource_link') return `[Link to ${[block.name, block.uri].filter(Boolean).join(': ')}]`;

  const { uri, mimeType, text, data, blob } = block.resource ?? block;
  const bytes = Buffer.from(data ?? blob ?? '', 'base64');
  const decoded = /^text\/|json|xml/.test(mimeType ?? '') && isUtf8(bytes) ? bytes.toString() : undefined;
  if (block.resource && (text ?? decoded) !== undefined) return `[Resource ${uri}]\n${text ?? decoded}`;
  const details = [uri, mimeType, bytes.length && `${bytes.length} bytes`].filter(Boolean).join(', ');
  return `[Not shown, because it is not text: ${block.type}${details && ` (${details})`}]`;
}
