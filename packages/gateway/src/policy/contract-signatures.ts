import { hash } from 'node:crypto';
import { createRequire } from 'node:module';
import { isSignedBy, keyOfDid, peek } from '@parley/identity';
import { isObject, ParleyError } from '@parley/protocol';
import { parseYaml, setting } from '@parley/runtime';
import { ContractFile } from './contract-file.ts';

const canonicalize: (value: unknown) => string = createRequire(import.meta.url)('canonicalize');

export const SIGNATURE_TYPE = 'parley-contract+jws';

const isSignatures = (key: string) => setting.fold(key) === 'signatures';

export const parseContract = (file: string, text: string) =>
  parseYaml(file, text, 'a contract, with keys like "parties:"');

/** Reads a contract, with the digest of all but its signatures. Layout, comments and the order of keys do not count. */
export function readContract(file: string, text: string) {
  const yaml = parseContract(file, text);
  const contract = yaml.read(ContractFile);
  const content = Object.fromEntries(Object.entries(yaml.value).filter(([key]) => !isSignatures(key)));
  try {
    return { yaml, contract, digest: hash('sha256', canonicalize(content), 'base64url') };
  } catch {
    throw new ParleyError('invalid_config', `${file}: holds a value that JSON cannot, like .inf. Remove it.`);
  }
}

export async function signs(signature: string, did: string, digest: string): Promise<boolean> {
  try {
    const { payload } = peek(signature);
    return (
      isObject(payload) && payload.digest === digest && (await isSignedBy(signature, SIGNATURE_TYPE, keyOfDid(did)))
    );
  } catch {
    return false;
  }
}
