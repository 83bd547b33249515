import type { Command } from 'commander';

export function addAuditCommands(parley: Command): void {
  parley.command('audit').description('query, export, verify and report on the audit log');
}
