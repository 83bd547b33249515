// The entry of the process that holds the SLIM SDK, whose native code can leak, hang or panic.
import { type Command, HEARTBEAT_MS, LEAVE_MS, type Setup } from './process-messages.ts';
import { describeError, report } from './sdk/report.ts';

const MEMORY_CHECK_MS = 500;
const MIN_GROWTH_BYTES = 24 * 2 ** 20;

let role: { run(): Promise<void>; obey?(command: Command): void; leave(): Promise<void> } | undefined;
let ending = false;
/** What was said while the SDK was loading. */
const early: Command[] = [];

// An ordinary exit can wait for the SDK's threads.
const die = () => process.kill(process.pid, 'SIGKILL');

async function end(reason: string, isPlanned = false): Promise<void> {
  if (ending) return;
  ending = true;
  setTimeout(die, LEAVE_MS);
  report({ type: 'ending', reason, isPlanned });
  report({ type: 'status', problem: `is ending (${reason})` });
  await role?.leave();
  report({ type: 'heartbeat' }, die);
}

async function start(setup: Setup): Promise<void> {
  // Loaded here, so that a platform without the native library is reported like any other failure.
  const [{ SlimNode }, { Member }] = await Promise.all([import('./sdk/node.ts'), import('./sdk/member.ts')]);
  role = setup.role === 'node' ? new SlimNode(setup) : new Member(setup);
  if (setup.role === 'member') watchMemory(setup.maxMemory);
  for (const command of early.splice(0)) role.obey?.(command);
  await role.run();
}

/** A member leaks a few kilobytes with every SDK call, even those that only watch an idle connection. */
function watchMemory(limit: number): void {
  // A limit below what the process needs to start would never let it work.
  const reached = Math.max(limit, process.memoryUsage.rss() + MIN_GROWTH_BYTES);
  setInterval(
    () => process.memoryUsage.rss() > reached && end('its memory reached max_sdk_memory_mb', true),
    MEMORY_CHECK_MS,
  );
}

process.on('uncaughtException', (error) => end(describeError(error)));
// However the parent ends, SIGKILL included, the channel closes.
process.on('disconnect', () => end('its parent ended'));
if (!process.connected) die();

process.on('message', (message: Setup | Command) => {
  if ('role' in message) start(message).catch((error) => end(describeError(error)));
  else if (message.type === 'stop') end(message.reason, true);
  else if (role) role.obey?.(message);
  else early.push(message);
});
setInterval(() => report({ type: 'heartbeat' }), HEARTBEAT_MS);
