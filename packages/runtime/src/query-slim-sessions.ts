import { SlimSession, slimSessionSubjects } from '@parley/protocol';
import type { Bus } from './bus/bus.ts';
import { within } from './within.ts';

/** The sessions of the bridge that is in the groups, or nothing if none answers within `patience` milliseconds. */
export function querySlimSessions(bus: Bus, patience = 3000): Promise<SlimSession[] | undefined> {
  const { query, report } = slimSessionSubjects;
  let stopListening = () => {};
  const heard = new Promise<SlimSession[]>((resolve) => {
    stopListening = bus.listen(report, (body) => resolve(SlimSession.array().parse(body)));
  });
  bus.broadcast(query, {});
  return within(patience, heard).finally(stopListening);
}
