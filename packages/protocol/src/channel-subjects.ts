import { encodeId } from './ids.ts';
import { type ChannelAddress, channelTail } from './subject-tokens.ts';
import { subjects } from './subjects.ts';

export const channelLogin = (type: string) => `channel-${encodeId(type)}`;

/** The JetStream API prefix of a channel that has its own login. */
export const RELAYED_API = 'PARLEY.API';

/** All that belongs to one channel type. */
export function channelSubjects(type: string) {
  const token = encodeId(type);
  const login = channelLogin(type);
  return {
    messages: `${subjects.userMessage.prefix}.${token}.>`,
    responses: `${subjects.userResponse.prefix}.${token}.>`,
    deltas: `user.stream.${token}.>`,
    deadLetters: `${subjects.deadLetter.prefix}.${encodeId(login)}`,
    /** Where agentic-dispatch does for the channel what NATS cannot limit to one type. */
    relay: `relay.${token}`,
    /** The durable consumer of its responses. */
    consumer: `${login}-${subjects.userResponse.port}`,
  };
}

/** Where one channel gets its responses. */
export const responseSubject = (channel: ChannelAddress) => `${subjects.userResponse.prefix}.${channelTail(channel)}`;
