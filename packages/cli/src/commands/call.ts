import { appliedPolicy, explain, toolNameOf } from '@parley/gateway';
import { type Classification, FieldNames, ParleyError, tryParse } from '@parley/protocol';
import { type Bus, callTool, watchTools } from '@parley/runtime';
import type { Command } from 'commander';
import { aboutMessage, describeFields, readData } from '../message-flags.ts';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { userOption } from '../shared-flags.ts';

const CHECK_BRIDGE = 'Check that slim-bridge runs, or a2a-bridge for a partner with no group.';

interface CallOptions extends GlobalOptions {
  user?: string;
  purpose?: string;
  classification: Classification;
  json?: boolean;
}

export function addCallCommand(parley: Command): void {
  aboutMessage(parley.command('call'))
    .description("run one of a partner's operations, through the gateway")
    .addOption(userOption('calling'))
    .action((partner, operation, data, _, command) =>
      call(partner.toLowerCase(), operation, data, command.optsWithGlobals()),
    );
}

async function call(partner: string, operation: string, given: string, options: CallOptions): Promise<void> {
  const config = configFrom(options);
  const data = await readData(given);
  const { purpose, classification } = options;
  const result = await withBus(config, async (bus) => {
    const id = crypto.randomUUID();
    const name = toolNameOf(partner, operation);
    const tool = (await watchTools(bus, config)()).find((each) => each.name === name);
    if (!tool) throw await whyNot(bus, partner, operation);
    const deadline = Date.now() + (tool.timeout_ms ?? 0);
    const request = { id, name, arguments: data, principal: operator(config, options.user), purpose, classification };
    return callTool(bus, { ...request, deadline: new Date(deadline).toISOString() });
  });
  if (!result) throw new ParleyError('unavailable', `The gateway gave no outcome in time. ${CHECK_BRIDGE}`);

  const { content, error, metadata = {} } = result;
  const said = { ...metadata, classification: result.classification, error, data: content && tryParse(content) };
  if (options.json) console.log(JSON.stringify(said));
  else for (const line of describeFields(FieldNames.safeParse(metadata.fields).data)) console.error(printable(line));
  if (error) throw new Error(printable(error));
  if (!options.json) console.log(printable(JSON.stringify(said.data, null, 2)));
  if (metadata.fallback) throw new Error(`That is the local fallback, not the partner's answer. [${metadata.code}]`);
}

async function whyNot(bus: Bus, partner: string, operation: string): Promise<Error> {
  const question = { partner, operation, part: 'request', classification: 'public', data: {} } as const;
  const { refusal, direction } = explain(await appliedPolicy(bus), question);
  if (direction === 'inbound')
    return new Error(`${operation} is this organisation's to serve. [operation_not_in_contract]`);
  if (refusal && !['schema_violation', 'no_sharing_rule', 'above_ceiling'].includes(refusal.code)) {
    return new Error(printable(`The call was not sent. ${refusal.reason} [${refusal.code}]`));
  }
  return new Error(`No gateway offers that operation yet. ${CHECK_BRIDGE}`);
}
