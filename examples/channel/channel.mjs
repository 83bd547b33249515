// A chat channel for the terminal. Run it in the directory where the mesh was started; Ctrl-D leaves.
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { openChannel } from 'parley-mesh/client';

const channel = await openChannel('terminal');
const answered = new EventEmitter();
channel.onResponse(({ type, content, final, message_id }) => {
  console.log(`[${type}] ${content}`);
  if (final) answered.emit(message_id);
});
for await (const content of createInterface(process.stdin)) {
  if (content.trim()) await once(answered, await channel.send({ channel_id: 'lobby', user_id: 'ana', content }));
}
await channel.close();
