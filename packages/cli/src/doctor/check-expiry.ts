import { X509Certificate } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { directoryBridge } from '@parley/directory-bridge';
import { isInGoodStanding, type Partner, type Policy } from '@parley/gateway';
import { keysPath, openKeys, type PublicKey } from '@parley/identity';
import { counted, DAY_MS } from '@parley/protocol';
import { type Config, readNamedFile, settingsOf } from '@parley/runtime';
import { slimBridge } from '@parley/slim-bridge';
import { describeSpan } from '../amounts.ts';
import { type Finding, findingsOf } from './finding.ts';

const NOTICE_MS = 30 * DAY_MS;

/** A fault once the time `end` has passed, and a warning for a while before. */
function ending(check: string, what: string, end: number, remedy: string): Finding | undefined {
  const { warning, fault } = findingsOf(check);
  const left = end - Date.now();
  if (left <= 0) return fault(`${what} expired at ${new Date(end).toISOString()}.`, remedy);
  return left < NOTICE_MS ? warning(`${what} expires in ${describeSpan(left)}.`, remedy) : undefined;
}

export async function checkOwnKeys(config: Config): Promise<Finding[]> {
  const { unknown, warning, orOk } = findingsOf('keys');
  const path = keysPath(config);
  if (!existsSync(path)) return [unknown(`There are no keys at ${path}.`, 'Run parley doctor where org.keys_dir is.')];
  const { did } = (await openKeys(config))();
  const isOpen = (statSync(path).mode & 0o004) !== 0;
  return orOk(
    [isOpen && warning(`Every user may read ${path}.`, 'Give it the mode 0600.')],
    `Those of ${did} are in order.`,
  );
}

/** `keysOf` gives a partner's keys as its newest card has them. */
export function checkPartners(policy: Policy, keysOf: (partner: Partner) => PublicKey[]): Finding[] {
  const partners = [...policy.partners.values()].filter(isInGoodStanding);
  if (!partners.length) return [];
  const keys = partners.flatMap((partner) => partnerKeys(partner, keysOf(partner)));
  return [
    ...findingsOf('keys').orOk(keys, `No key of ${counted(partners.length, 'partner')} expires soon.`),
    ...findingsOf('contracts').orOk(partners.flatMap(contractsWith), 'None expires soon.'),
  ];
}

function partnerKeys({ id, keyless, api_keys }: Partner, keys: PublicKey[]): (Finding | undefined)[] {
  const remedy = `Ask ${id} for the output of parley partner invite, and accept it.`;
  const byUse = (keyless ? [] : ['sig', 'enc']).map((use) => {
    const ends = keys.flatMap((key) => (key.use === use && !key.revoked ? (key.exp ?? Number.POSITIVE_INFINITY) : []));
    if (!ends.length) return findingsOf('keys').fault(`Every ${use} key of ${id} is revoked.`, remedy);
    return ending('keys', `The last ${use} key of ${id}`, 1000 * Math.max(...ends), remedy);
  });
  if (!api_keys.length) return byUse;
  const end = Math.max(...api_keys.map(({ expires }) => expires));
  return [
    ...byUse,
    ending('keys', `The last API key of ${id}`, end, 'Make another with parley api-key, or remove it.'),
  ];
}

/** A version that ends is no news if a signed one takes over in time. */
function contractsWith({ id: partner, contracts }: Partner): (Finding | undefined)[] {
  const { warning } = findingsOf('contracts');
  return [...new Set(contracts.map(({ id }) => id))].flatMap((id) => {
    const what = `The contract ${id} with ${partner}`;
    const versions = contracts.filter((each) => each.id === id);
    const signed = versions.filter(({ awaited }) => !awaited.length).sort((a, b) => a.effective - b.effective);
    const hasBegun = signed.some(({ effective }) => effective <= Date.now());
    let end = 0;
    for (const { effective, expires } of signed) {
      const leavesNoGap = effective <= Math.max(end, Date.now());
      if (leavesNoGap) end = Math.max(end, expires);
    }
    return [
      hasBegun
        ? ending('contracts', what, end, 'Sign a new version with parley contract sign, or remove its file.')
        : undefined,
      ...versions
        .filter(({ awaited }) => awaited.length)
        .map(({ version, awaited }) =>
          warning(
            `${what}, version ${version}, is not signed by ${awaited.join(' and ')}.`,
            'Have it signed with parley contract sign.',
          ),
        ),
    ];
  });
}

export function checkCertificates(config: Config): Finding[] {
  const { unknown, ok } = findingsOf('certificates');
  const slim = settingsOf(slimBridge, config);
  const files = {
    'http.tls': config.http.tls?.cert_file,
    'nats.tls': config.nats.tls?.cert_file,
    'tracing.tls': config.tracing?.tls?.cert_file,
    'directory_bridge.tls': settingsOf(directoryBridge, config).tls?.cert_file,
    'slim_bridge.tls': slim.tls?.cert_file,
    'slim_bridge.node_tls': slim.node_tls?.cert_file,
  };
  return Object.entries(files).flatMap(([section, file]) => {
    const key = `${section}.cert_file`;
    if (!file) return [];
    try {
      const end = new Date(new X509Certificate(readNamedFile(config, key, file)).validTo);
      return (
        ending('certificates', key, +end, 'Renew it, and restart the services.') ??
        ok(`${key} holds until ${end.toISOString()}.`)
      );
    } catch {
      return unknown(`${key} cannot be read here as a certificate.`, `Check ${file} where its service runs.`);
    }
  });
}
