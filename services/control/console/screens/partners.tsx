import type { SlimSession } from '@parley/protocol';
import { control } from '../api.ts';
import { useApi } from '../hooks.ts';
import { Empty, Facts, Loaded, State, Table, Time } from '../parts.tsx';

interface Contract {
  id: string;
  version: string;
  state: string;
  expires_at: string;
  purposes: string[];
  operations: { name: string; served_by: string }[];
}

type Partner = Record<'id' | 'name' | 'did' | 'trust' | 'classification_ceiling', string> & {
  revoked: boolean;
  groups: string[];
  contracts: Contract[];
};

const servedBy =
  (side: string) =>
  ({ operations }: Contract) =>
    operations.flatMap(({ name, served_by }) => (served_by === side ? name : [])).join(', ') || '–';

export function Partners() {
  return (
    <Loaded from={useApi<{ partners: Partner[]; groups: SlimSession[] }>(control`/partners`, 5000)}>
      {({ partners, groups }) => (
        <>
          {!partners.length && (
            <Empty>
              There is no partner yet. Start with <code>parley partner invite</code>.
            </Empty>
          )}
          {partners.map(({ id, name, did, trust, revoked, classification_ceiling, contracts, groups: [group] }) => (
            <article key={id} class="card">
              <h2>
                <bdi>{name}</bdi> {revoked && <State of="revoked" />}
              </h2>
              <Facts
                of={{
                  Id: id,
                  Trust: trust,
                  'Cleared for': classification_ceiling,
                  Link: group ? (
                    <State of={groups.find(({ group_id }) => group_id === group)?.state ?? 'no_bridge_answers'} />
                  ) : (
                    'A2A'
                  ),
                  DID: <code>{did}</code>,
                }}
              />
              <Table
                rows={contracts}
                keyOf={(contract) => contract.id + contract.version}
                empty="No contract is signed with it."
                columns={{
                  Contract: (contract) => `${contract.id} ${contract.version}`,
                  State: ({ state }) => <State of={state} />,
                  Expires: ({ expires_at }) => <Time at={expires_at} />,
                  Purposes: ({ purposes }) => purposes.join(', '),
                  'They serve': servedBy('them'),
                  'We serve': servedBy('us'),
                }}
              />
            </article>
          ))}
          <h2>SLIM groups</h2>
          <Table
            rows={groups}
            keyOf={({ group_id }) => group_id}
            empty="No bridge is in a group."
            columns={{
              Group: ({ group_id }) => group_id,
              State: ({ state, error_message }) => (
                <>
                  <State of={state} /> {error_message}
                </>
              ),
              Members: ({ member_count }) => member_count,
              'Keys from': ({ last_key_ratchet }) => <Time at={last_key_ratchet} />,
            }}
          />
        </>
      )}
    </Loaded>
  );
}
