import { deserializeMessage } from '@modelcontextprotocol/sdk/shared/stdio.js';
import { ErrorCode, type JSONRPCMessage } from '@modelcontextprotocol/sdk/types.js';
import { MAX_RESULT_BYTES } from '@parley/runtime';

/** A reply may hold its text twice, as content and as structured content, and escaped. */
const MAX_LINE_BYTES = 3 * MAX_RESULT_BYTES;
const EDGE_BYTES = 80;

/** Returns a function that takes a server's output chunk by chunk, and passes on each line that is a message. */
export function readMessages(onMessage: (message: JSONRPCMessage) => void): (chunk: Buffer) => void {
  let parts: Buffer[] = [];
  let size = 0;

  function add(part: Buffer): void {
    parts.push(part);
    size += part.length;
    if (size <= MAX_LINE_BYTES) return;
    const line = Buffer.concat(parts);
    parts = [Buffer.concat([line.subarray(0, EDGE_BYTES), line.subarray(-EDGE_BYTES)])];
  }

  return (chunk) => {
    let start = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', start)) {
      add(chunk.subarray(start, end));
      const line = Buffer.concat(parts).toString();
      const message = size > MAX_LINE_BYTES ? tooLarge(line, size) : parse(line);
      parts = [];
      size = 0;
      start = end + 1;
      if (message) onMessage(message);
    }
    add(chunk.subarray(start));
  };
}

/** Some servers print their logs among their messages. */
function parse(line: string): JSONRPCMessage | undefined {
  try {
    return deserializeMessage(line);
  } catch {
    return undefined;
  }
}

/** Fails the one call instead of the whole connection. A reply's id stands at one of its two ends. */
function tooLarge(edges: string, size: number): JSONRPCMessage | undefined {
  const [, id] = edges.match(/^\{[^{]*"id": ?(\d+)/) ?? edges.match(/"id": ?(\d+)[^{}]*\}\s*$/) ?? [];
  const message = `the tool ran, but its reply of ${size} bytes is too large.`;
  return id ? { jsonrpc: '2.0', id: Number(id), error: { code: ErrorCode.InternalError, message } } : undefined;
}
