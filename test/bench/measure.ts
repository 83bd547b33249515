// CPU time and memory are read from /proc, so they need Linux.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

export const report = (figures) => console.log(JSON.stringify(figures));
export const megabytes = ({ pid }, field) =>
  Math.round(readFileSync(`/proc/${pid}/status`, 'utf8').match(`${field}:\\s+(\\d+)`)[1] / 1024);
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export function cpuMilliseconds({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return 10 * (Number(fields[11]) + Number(fields[12]));
}

/** Makes `count` turns, some at once, each in a new conversation. */
export async function turns({ nc, user }, count, atOnce = 64) {
  let left = count;
  const talk = async () => {
    while (left-- > 0) {
      const speaker = user();
      const replies = nc.subscribe(`user.response.web.${speaker.channel_id}`, { max: 2 });
      await speaker.send('where is my shipment?');
      expect((await Array.fromAsync(replies))[1].json().payload.content).toBe('re: where is my shipment?');
    }
  };
  await Promise.all(Array.from({ length: atOnce }, talk));
}
