import { ANNOUNCEMENT_MS, subjects, type ToolAnnouncement } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';

export type ToolCatalog = () => Promise<ToolAnnouncement[]>;

/** Follows the tools' announcements. The function that it returns lists those on offer, by name. */
export function watchTools(bus: Bus): ToolCatalog {
  const tools = new Map<string, { tool: ToolAnnouncement; expires: number }>();
  const watch = bus.watch(subjects.toolAnnounce, (tool, at) => {
    if (tool.available === false) tools.delete(tool.name);
    else tools.set(tool.name, { tool, expires: Date.parse(at) + ANNOUNCEMENT_MS });
  });
  let loaded = false;

  return async () => {
    if (!loaded) await watch.catchUp();
    loaded = true;
    const current = [...tools.values()].filter(({ expires }) => expires > Date.now()).map(({ tool }) => tool);
    return current.sort((a, b) => (a.name < b.name ? -1 : 1));
  };
}
