import type { MsgHdrs } from '@nats-io/transport-node';

/** A few fields of a record, in its header, for those who watch a bucket and do not need the records. */
const SUMMARY = 'Parley-Summary';

export function writeSummary(headers: MsgHdrs, summary: object): void {
  headers.set(SUMMARY, Buffer.from(JSON.stringify(summary)).toString('base64url'));
}

export function readSummary(headers: MsgHdrs | undefined): unknown {
  const encoded = headers?.get(SUMMARY);
  return encoded ? JSON.parse(Buffer.from(encoded, 'base64url').toString()) : undefined;
}
