// Writes made-up records of pumps: a file for each plant, and one that nobody trains on. Each plant runs its pumps
// differently, so none sees the whole picture.
import { writeFileSync } from 'node:fs';

let state = 1;
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function write(file, rows, [coolest, hottest]) {
  const lines = Array.from({ length: rows }, () => {
    const [age, temperature, vibration] = [20 * random(), coolest + (hottest - coolest) * random(), 12 * random()];
    const wear = 0.3 * (age - 10) + 0.12 * (temperature - 60) + 0.6 * (vibration - 6);
    return [
      ...[age, temperature, vibration].map((value) => value.toFixed(1)),
      Number(random() < 1 / (1 + Math.exp(-wear))),
    ];
  });
  writeFileSync(file, `age_years,temperature_c,vibration_mm_s,failed\n${lines.join('\n')}\n`);
}

write('acme/pumps.csv', 600, [20, 45]);
write('globex/pumps.csv', 900, [45, 75]);
write('initech/pumps.csv', 700, [75, 100]);
write('held-out.csv', 1000, [20, 100]);
console.log('The data is ready.');
