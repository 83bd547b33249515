/** Where the mesh is. With no `url`, it is found through the data directory of a mesh on this machine. */
export interface ConnectOptions {
  url?: string | string[];
  token?: string;
  user?: string;
  password?: string;
  /** The text of a NATS creds file. */
  creds?: string;
  /** PEM text. An empty object requires TLS with the system's authorities. */
  tls?: { ca?: string; cert?: string; key?: string };
  /** Default `.parley`. */
  dataDir?: string;
}

/** What a user said. Ids may hold any characters, up to 256 bytes. */
export interface Message {
  channel_id: string;
  user_id: string;
  content: string;
  thread_id?: string;
  /** Give your platform's own id, and a message that you send twice is answered once. Default: a new id. */
  message_id?: string;
  /** The loop to continue. Default: the conversation so far. */
  reply_to?: string;
  attachments?: { type?: string; name: string; url?: string; content?: string; mime_type?: string }[];
  metadata?: Record<string, string>;
}

/** What the mesh says back. */
export interface Response {
  /** The same response always has the same id. */
  response_id: string;
  channel_id: string;
  user_id?: string;
  thread_id?: string;
  /** The message that it answers. */
  message_id?: string;
  /** The loop that it is about. */
  in_reply_to?: string;
  type: 'text' | 'status' | 'result' | 'error' | 'prompt' | 'stream';
  content: string;
  /** Nothing more follows for the message. */
  final?: boolean;
  /** The stable code of an `error`. */
  code?: string;
  /** A command's reply, or the call that a `prompt` is about, in a form for programs. */
  data?: unknown;
  /** Buttons for a `prompt`. To press one, send its `id` as a message. */
  actions?: { id: string; type: string; label: string; signal: string; style: string }[];
  /** On a `stream` response: the text streamed so far under this `response_id` is void. */
  reset?: boolean;
}

export interface AskOptions {
  /** Stops the waiting, not the work. */
  signal?: AbortSignal;
  /** Gets each response before the final one. */
  onProgress?(response: Response): void;
  /**
   * Also gives `onProgress` the model's text as it is written, as `stream` responses. Those of one model call share a
   * `response_id`. They are not stored, so some may be missed: the final response has the whole answer.
   */
  stream?: boolean;
}

/** One chat platform's connection to the mesh. Its methods reject with an `Error` that has a stable `code`. */
export interface Channel {
  /** Resolves with the message's id once the message is stored. */
  send(message: Message): Promise<string>;
  /** Sends a message and resolves with the final response, which is an `error` one if the mesh could not answer. */
  ask(message: Message, options?: AskOptions): Promise<Response>;
  /**
   * Hands every response for this channel type to one running copy of the channel, in order for each `channel_id`,
   * including those sent while none was running. If `handler` throws or the process dies, the response comes again.
   * One that still fails when it is an hour old goes to the dead letters.
   */
  onResponse(handler: (response: Response) => unknown): void;
  /** Lets running handlers finish, then disconnects. */
  close(): Promise<void>;
}
