import { hasPolicy } from '@parley/gateway';
import { type Config, type ConsumerFacts, settingsOf, whyIdle } from '@parley/runtime';
import { slimBridge } from '@parley/slim-bridge';
import { services } from '../services.ts';

/** NATS cannot tell whether these run: they have no consumer, or only those of tools, which any program may serve. */
const UNSEEN = ['control', 'directory-bridge', 'agentic-tools', 'joint-compute'];

/** The consumers that do not start with their service's name. */
const BORROWED: [prefix: string, service: string][] = [
  ['gateway-a2a-', 'a2a-bridge'],
  ['gateway-', 'slim-bridge'],
];

export interface ServiceState {
  /** A service, or the consumer of a tool or a channel. */
  name: string;
  /** `busy` asks for nothing while it holds messages: it is at its limit, or it died with them. */
  state: 'running' | 'busy' | 'paused' | 'stopped' | 'off' | 'unknown';
  /** Whether this configuration wants it to run. Tools and channels come and go by themselves. */
  is_wanted: boolean;
  backlog: number;
  in_hand: number;
}

function ownerOf({ name }: ConsumerFacts): string {
  const borrowed = BORROWED.find(([prefix]) => name.startsWith(prefix))?.[1];
  return borrowed ?? services.find((service) => name.startsWith(`${service.name}-`))?.name ?? name;
}

/** How each service stands, going by its consumers, wherever its processes are. */
export function serviceStates(config: Config, consumers: ConsumerFacts[]): ServiceState[] {
  const wanted = services.filter((each) => !whyIdle(each, config)).map(({ name }) => name);
  const { groups, host_node } = settingsOf(slimBridge, config);
  const onlyHostsNode = host_node && !groups.length && !hasPolicy(config);
  const unseen = onlyHostsNode ? [...UNSEEN, 'slim-bridge'] : UNSEEN;

  return [...new Set([...services.map(({ name }) => name), ...consumers.map(ownerOf)])].map((name) => {
    const own = consumers.filter((consumer) => ownerOf(consumer) === name);
    const sum = (key: 'backlog' | 'in_hand') => own.reduce((total, consumer) => total + consumer[key], 0);
    const is_wanted = wanted.includes(name);
    const backlog = sum('backlog');
    const in_hand = sum('in_hand');

    function state(): ServiceState['state'] {
      if (own.some(({ paused_until }) => paused_until)) return 'paused';
      if (own.some(({ is_pulling }) => is_pulling)) return 'running';
      if (!is_wanted && services.some((service) => service.name === name)) return 'off';
      if (!own.length && unseen.includes(name)) return 'unknown';
      // With several consumers, a living process always has one that is asking.
      return own.length === 1 && in_hand ? 'busy' : 'stopped';
    }
    return { name, state: state(), is_wanted, backlog, in_hand };
  });
}
