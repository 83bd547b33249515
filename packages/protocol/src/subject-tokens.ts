import { encodeId, fitsSubject } from './ids.ts';

/** The colons of a request id are part of the wire format, so only what is between them is encoded. */
export const requestToken = (requestId: string) => requestId.split(':').map(encodeId).join(':');

/** A request's or a call's id in a subject. A loop's call ids are safe as they are, and tools echo them so. */
export const wireToken = (id: string) => (/^[\w=-]+:call:\d+:\d+$/.test(id) ? id : requestToken(id));

export interface ChannelAddress {
  channel_type: string;
  channel_id: string;
}

/** A channel's type and id in a subject. With `raw`, the id stays unencoded if a subject can hold it. */
export function channelTail({ channel_type, channel_id }: ChannelAddress, raw = false): string {
  const id = raw && fitsSubject(channel_id) ? channel_id : encodeId(channel_id);
  return `${encodeId(channel_type)}.${id}`;
}
