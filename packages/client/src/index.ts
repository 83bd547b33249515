export { openChannel } from './open-channel.ts';
export type { AskOptions, Channel, ConnectOptions, Message, Response } from './types.ts';
