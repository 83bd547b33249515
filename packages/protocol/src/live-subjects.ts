// Subjects on core NATS. No stream captures them, so only those who are listening hear a message.
import { encodeId } from './ids.ts';
import { type ChannelAddress, channelTail, requestToken } from './subject-tokens.ts';

/** Where a model call's deltas go. */
export const streamSubject = (requestId: string) => `agent.stream.${requestToken(requestId)}`;

/** Where a channel gets the deltas of its answers. */
export const channelStreamSubject = (channel: ChannelAddress & { raw_subject?: boolean }) =>
  `user.stream.${channelTail(channel, channel.raw_subject)}`;

/** Where the holder of a tool call's claim shows that it is alive. */
export const toolRunningSubject = (claim: string) => `tool.running.${encodeId(claim)}`;

/** Where the holder of a lease shows that it is alive. */
export const leaseSubject = (name: string) => `lease.${encodeId(name)}`;

/** Request/reply subjects, with bare bodies. */
export const queries = {
  tools: ['tool.list', 'discovery.tool.list'],
  trajectory: ['agentic.query.trajectory'],
};
