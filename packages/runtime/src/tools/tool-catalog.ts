import { ANNOUNCEMENT_MS, highest, matchesAny, subjects, type ToolAnnouncement } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';
import type { MeshConfig } from '../config/mesh-config.ts';

type Classifying = Pick<MeshConfig, 'tool_classification'>;

/** The tool with the highest classification that it declares or that the configuration gives it. */
export function classified(tool: ToolAnnouncement, { tool_classification }: Classifying): ToolAnnouncement {
  const given = [...tool_classification].flatMap(([pattern, level]) => (matchesAny(tool.name, [pattern]) ? level : []));
  return given.length ? { ...tool, classification: highest(tool.classification, ...given) } : tool;
}

export type ToolCatalog = () => Promise<ToolAnnouncement[]>;

/** Follows the tools' announcements. The function that it returns lists those on offer, by name. */
export function watchTools(bus: Bus, mesh: Classifying): ToolCatalog {
  const tools = new Map<string, { tool: ToolAnnouncement; expires: number }>();
  const watch = bus.watch(subjects.toolAnnounce, (tool, at) => {
    if (tool.available === false) tools.delete(tool.name);
    else tools.set(tool.name, { tool: classified(tool, mesh), expires: Date.parse(at) + ANNOUNCEMENT_MS });
  });
  let loaded = false;

  return async () => {
    if (!loaded) await watch.catchUp();
    loaded = true;
    const current = [...tools.values()].filter(({ expires }) => expires > Date.now()).map(({ tool }) => tool);
    return current.sort((a, b) => (a.name < b.name ? -1 : 1));
  };
}
