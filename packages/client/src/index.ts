export type { Command, CommandContext, CommandReply, LoopInfo, Permission } from './command-types.ts';
export { openChannel } from './open-channel.ts';
export { serveTools } from './serve-tools.ts';
export type { ServedTools, Tool, ToolContext } from './tool-types.ts';
export type { AskOptions, Channel, ConnectOptions, Message, Response } from './types.ts';
