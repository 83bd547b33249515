import { existsSync, writeFileSync } from 'node:fs';
import {
  appliedPolicy,
  applyPolicy,
  type Explanation,
  explain,
  type Reviewed,
  reviewPolicy,
  signContract,
} from '@parley/gateway';
import { identityKey, keysPath, openKeys } from '@parley/identity';
import { type Classification, counted } from '@parley/protocol';
import { type Config, readText } from '@parley/runtime';
import type { Command } from 'commander';
import { aboutMessage, describeFields, readData } from '../message-flags.ts';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { ownKeys } from '../own-keys.ts';
import { printable, warn } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

interface ExplainOptions extends GlobalOptions {
  purpose?: string;
  classification: Classification;
  response?: boolean;
  contractVersion?: string;
  applied?: boolean;
  json?: boolean;
}

export function addPolicyCommands(parley: Command): void {
  const policy = parley.command('policy').description('check, apply and explain partners, contracts and sharing rules');
  policy
    .command('check')
    .description('check the files; it needs no mesh and no keys')
    .option('--strict', 'fail on warnings too')
    .action((_, command) => check(command.optsWithGlobals()));
  policy
    .command('apply')
    .description('put the files in force on the running mesh')
    .action((_, command) => apply(command.optsWithGlobals()));
  aboutMessage(policy.command('explain'))
    .description('say which rule decides a message; nothing is sent')
    .option('--response', "the message is the operation's response, not its request")
    .option('--contract-version <version>', 'default: the one that a new request would use')
    .option('--applied', 'go by the policy in force, not by the files')
    .action((partner, operation, data, _, command) =>
      explainMessage(partner, operation, data, command.optsWithGlobals()),
    );
  parley
    .command('contract')
    .description('sign contracts')
    .command('sign')
    .description("add this organisation's signature to a contract's file")
    .argument('<file>')
    .action((file, _, command) => sign(file, command.optsWithGlobals()));
}

async function review(config: Config): Promise<Reviewed> {
  const reviewed = await reviewPolicy(
    config,
    existsSync(keysPath(config)) ? (await openKeys(config))().did : undefined,
  );
  for (const warning of reviewed.warnings) warn(warning);
  return reviewed;
}

function describe({ policy: { version, partners } }: Reviewed): string {
  const contracts = [...partners.values()].flatMap((partner) => partner.contracts);

  return `Policy ${version}, with ${counted(partners.size, 'partner')} and ${counted(contracts.length, 'contract')},`;
}

async function check(options: GlobalOptions & { strict?: boolean }): Promise<void> {
  const reviewed = await review(configFrom(options));
  if (options.strict && reviewed.warnings.length) throw new Error('With --strict, a warning is a failure.');
  console.log(`${describe(reviewed)} is valid.`);
}

async function apply(options: GlobalOptions): Promise<void> {
  const config = configFrom(options);
  const reviewed = await review(config);
  const isNew = await withBus(config, (bus) => applyPolicy(bus, reviewed, operator(config)));
  console.log(`${describe(reviewed)} is ${isNew ? 'now' : 'already'} in force.`);
}

async function explainMessage(
  partner: string,
  operation: string,
  given: string,
  options: ExplainOptions,
): Promise<void> {
  const config = configFrom(options);
  const { purpose, classification, contractVersion: version } = options;
  const policy = options.applied ? await withBus(config, appliedPolicy) : (await review(config)).policy;
  const part = options.response ? 'response' : 'request';
  const told = explain(policy, {
    partner,
    operation,
    part,
    data: await readData(given),
    purpose,
    classification,
    version,
  });
  console.log(options.json ? JSON.stringify(told) : printable(describeExplanation(told, part, partner)));
  if (told.refusal) throw new Error(printable(`Refused: ${told.refusal.reason} [${told.refusal.code}]`));
}

function describeExplanation(
  { direction, checks, refusal, data, fields }: Explanation,
  part: string,
  partner: string,
): string {
  const width = Math.max(...checks.map(({ check }) => check.length));
  return [
    `A ${part} ${direction === 'outbound' ? 'to' : 'from'} ${partner}:`,
    ...checks.map(({ passed, check, rule }) => `  ${passed ? 'yes' : 'NO '}  ${check.padEnd(width)}  ${rule}`),
    ...(refusal ? [] : [data ? `Released as ${JSON.stringify(data)}` : 'Admitted.', ...describeFields(fields)]),
  ].join('\n');
}

async function sign(file: string, options: GlobalOptions): Promise<void> {
  const config = configFrom(options);
  const { text, digest, awaited } = await signContract(
    config,
    file,
    readText(file),
    identityKey(config, (await ownKeys(config)).did),
  );
  writeFileSync(file, text);
  console.log(`Signed ${file}, whose content has the digest ${digest}.`);
  const next = awaited.length
    ? `Send it to ${awaited.join(' and ')} to sign.`
    : 'Both have signed. Each needs this copy in policy/contracts.';
  console.log(printable(next));
}
