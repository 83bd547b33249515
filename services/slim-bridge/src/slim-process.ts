// The entry of the process that holds the SLIM SDK, whose native code can leak, hang or panic.
import { type Command, HEARTBEAT_MS, LEAVE_MS, type Setup } from './process-messages.ts';
import { describeError, report } from './sdk/report.ts';

/** A member leaks a few kilobytes with every SDK call, even those that only watch an idle connection. */
const MAX_MEMORY_BYTES = 512 * 2 ** 20;

let role: { run(): Promise<void>; obey?(command: Command): void; leave(): Promise<void> } | undefined;
let ending = false;

// An ordinary exit can wait for the SDK's threads.
const die = () => process.kill(process.pid, 'SIGKILL');

async function end(reason: string): Promise<void> {
  if (ending) return;
  ending = true;
  setTimeout(die, LEAVE_MS);
  report({ type: 'status', problem: `is ending (${reason})` });
  await role?.leave();
  report({ type: 'ending', reason }, die);
}

async function start(setup: Setup): Promise<void> {
  // Loaded here, so that a platform without the native library is reported like any other failure.
  const [{ SlimNode }, { Member }] = await Promise.all([import('./sdk/node.ts'), import('./sdk/member.ts')]);
  role = setup.role === 'node' ? new SlimNode(setup) : new Member(setup);
  await role.run();
}

process.on('uncaughtException', (error) => end(describeError(error)));
// However the parent ends, SIGKILL included, the channel closes.
process.on('disconnect', () => end('its parent ended'));
if (!process.connected) die();

process.on('message', (message: Setup | Command) => {
  if ('role' in message) start(message).catch((error) => end(describeError(error)));
  else if (message.type === 'stop') end('it was told to stop');
  else if (role) role.obey?.(message);
  else if (message.type === 'send') report({ type: 'sent', id: message.id, problem: 'the SLIM process is starting' });
});
setInterval(() => {
  report({ type: 'heartbeat' });
  if (role?.obey && process.memoryUsage.rss() > MAX_MEMORY_BYTES) end('its memory passed 512 MiB');
}, HEARTBEAT_MS);
