import { counted } from '@parley/protocol';
import type { Command } from 'commander';
import { examine } from '../doctor/examine.ts';
import type { Finding } from '../doctor/finding.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

export function addDoctorCommand(parley: Command): void {
  parley
    .command('doctor')
    .description('check NATS, services, models, SLIM, keys and contracts; it exits with 1 on a fault')
    .option('--json', 'print JSON')
    .action((_, command) => doctor(command.optsWithGlobals()));
}

function describe({ level, check, text, remedy }: Finding): string {
  const head = `${(level === 'fault' ? 'FAULT' : level).padEnd(9)}${check.padEnd(14)}`;
  const words = remedy === undefined ? text : `${text}\n${remedy}`;
  return head + words.replaceAll('\n', `\n${' '.repeat(head.length)}`);
}

async function doctor(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const findings = await examine(configFrom(options));
  console.log(options.json ? JSON.stringify(findings) : printable(findings.map(describe).join('\n')));
  const faults = findings.filter(({ level }) => level === 'fault').length;
  if (faults) throw new Error(`Found ${counted(faults, 'fault')}.`);
}
