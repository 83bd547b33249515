import { connect } from 'nats';
import { cleanUp, unique, until } from './scratch.ts';

export const envelope = (category, payload) => ({
  id: crypto.randomUUID(),
  type: { domain: 'agentic', category, version: 'v1' },
  payload,
  meta: { created_at: Date.now(), received_at: Date.now(), source: 'test' },
});

/** An outside program, written with the older `nats` package and none of Parley's code. */
export async function connectPlain(options) {
  const nc = await connect({ maxReconnectAttempts: -1, reconnectTimeWait: 100, ...options });
  cleanUp(() => nc.close());
  const [js, jsm] = [nc.jetstream(), await nc.jetstreamManager()];

  /** Every response that a plain subscriber heard, repeats included. */
  const heard = [];
  nc.subscribe('user.response.>', {
    callback: (_, message) => heard.push({ ...message.json().payload, subject: message.subject }),
  });
  await nc.flush();

  const client = {
    nc,
    js,
    jsm,
    heard,
    publish: (subject, body) => js.publish(subject, typeof body === 'string' ? body : JSON.stringify(body)),

    /** The payloads that a stream holds on a subject. */
    async stored(subject) {
      const stream = await jsm.streams.find(subject);
      const payloads = [];
      for (let seq = 1; ; ) {
        const message = await jsm.streams.getMessage(stream, { seq, next_by_subj: subject }).catch((error) => {
          if (error.api_error?.err_code !== 10037) throw error;
        });
        if (!message) return payloads;
        const body = message.json();
        payloads.push(body.payload ?? body);
        seq = message.seq + 1;
      }
    },

    /** Waits for a stored payload on a subject, and returns the first that passes `test`. */
    first: (subject, test = (_) => true) => until(async () => (await client.stored(subject)).find(test)),

    /** Waits until every service has acknowledged everything, so that a test can count what was published. */
    async settled() {
      const snapshot = async () => {
        const lists = await Promise.all(['USER', 'AGENT'].map((stream) => jsm.consumers.list(stream).next()));
        const consumers = lists.flat().filter(({ config }) => config.durable_name);
        const idle = consumers.every((info) => info.num_pending + info.num_ack_pending === 0);
        return idle && consumers.map((info) => info.delivered.consumer_seq).join();
      };
      await until(async () => {
        const before = await snapshot();
        return before && before === (await snapshot());
      });
      await nc.flush();
    },

    /** One user in a new channel. `fields` are added to each of their messages. */
    user(fields = {}) {
      const who = { channel_type: 'web', channel_id: unique('room'), user_id: unique('user'), ...fields };
      const address = `${who.channel_type}.${who.channel_id}`;
      const responsesTo = async ({ message_id }) =>
        (await client.stored(`user.response.${address}`)).filter((response) => response.message_id === message_id);
      const user = {
        ...who,
        responsesTo,
        async send(content, more = {}) {
          const message = { message_id: unique('m'), ...who, content, timestamp: new Date(), ...more };
          await client.publish(`user.message.${address}`, message);
          return message;
        },
        answerTo: (message) => until(async () => (await responsesTo(message)).find(({ final }) => final)),
        ask: async (content, more = {}) => user.answerTo(await user.send(content, more)),
        /** Sends a message, and returns it with its loop's id once it is acknowledged. */
        async begin(content, more = {}) {
          const message = await user.send(content, more);
          const status = await until(async () => (await responsesTo(message))[0]);
          return { ...message, loop_id: status.in_reply_to };
        },
      };
      return user;
    },
  };
  return client;
}
