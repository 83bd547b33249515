import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { type ReadOptions, readSubjects, Subject } from '../index.ts';

const folder = mkdtempSync(join(tmpdir(), 'parley-subjects-'));
const path = join(folder, 'people');
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer, options?: ReadOptions) {
  writeFileSync(path, content);
  return readSubjects(path, options);
}

const births = (dates: string[], options?: ReadOptions) =>
  read(`id;dob\n${dates.map((date, at) => `${at};${date}`).join('\n')}`, options).subjects.map((one) => one.birth_date);

const CSV = 'ID,First Name,SURNAME,DOB,Zip,identifier.CRM\n007,Zoë,"Okafor, Jr",1990-04-03,,C-1\n';
const SEMICOLONS = 'id;given_name;family_name;birth_date;identifier.crm\n007;Zoë;Okafor, Jr;1990-04-03;C-1';
const zoe = {
  id: '007',
  given_name: 'Zoë',
  family_name: 'Okafor, Jr',
  birth_date: '1990-04-03',
  identifiers: { crm: 'C-1' },
};

test.each<[string, string | Buffer]>([
  ['plain CSV', CSV],
  ['a byte-order mark and CRLF', `\uFEFF${CSV.replaceAll('\n', '\r\n')}`],
  ['UTF-16 LE', Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\uFEFF${CSV}`, 'utf16le').swap16()],
  ['semicolons', SEMICOLONS],
  ['tabs', CSV.replace(/,(?! )/g, '\t')],
  ['a sep= line', `sep=;\n${SEMICOLONS}`],
  ['spaces after delimiters', CSV.replace(/,(?! )/g, ', ')],
  ['empty rows', `\n${CSV}\n,,,,,\n`],
  ['NULL for no value', CSV.replace(',,', ',NULL,')],
  ["a database's own name for the id", CSV.replace('ID', 'Customer ID')],
  ['JSON Lines', `${JSON.stringify({ ...zoe, city: null })}\n\n`],
])('reads %s', (_, content) => {
  const { subjects, warnings } = read(content);
  expect(subjects.map((subject) => Subject.parse(subject))).toEqual([zoe]);
  expect(warnings).toEqual([]);
});

test('maps columns, and names what it leaves out', () => {
  const columns = { Nr: 'id', login: 'user', State: 'ignore', Ort: 'city' };
  expect(read('Our people\nNr,Login,State,Salary,user_id\n1,zoe,active,9,4', { columns })).toEqual({
    subjects: [{ id: '1', user: 'zoe' }],
    warnings: [
      expect.stringContaining('above the header on line 2'),
      expect.stringContaining('not loaded: "Salary", "user_id"'),
      expect.stringContaining('not in the file: "Ort"'),
    ],
  });
});

test('reads whole numbers written with a point, but leaves an id as written', () => {
  expect(read('id,zip,dob\n12.0,4810.0,19900403.0')).toEqual({
    subjects: [{ id: '12.0', postcode: '4810', birth_date: '1990-04-03' }],
    warnings: [expect.stringContaining('line 2 has an id or identifier formatted as a number')],
  });
});

test('reads the common spellings of a date', () => {
  const spellings = ['19900403', '1990/4/3', '3 Apr 1990', '03-APR-1990', 'April 3rd, 1990', '1990-04-03T00:00:00Z'];
  expect(births(spellings)).toEqual(spellings.map(() => '1990-04-03'));
  expect(births(['1990-02-30', '19901399', '0000-00-00'])).toEqual(['19900230', '19901399', undefined]);
  expect(read('id,dob\n1,19901399').warnings).toEqual([expect.stringContaining('the first on line 2')]);
});

test('takes the order of day and month from the file or the option', () => {
  expect(births(['03/04/1990', '25/12/1980'])).toEqual(['1990-04-03', '1980-12-25']);
  expect(births(['03/04/1990', '12/25/1980 12:00:00 AM'])).toEqual(['1990-03-04', '1980-12-25']);
  expect(births(['03.04.1990'], { dateOrder: 'dmy' })).toEqual(['1990-04-03']);
  expect(births(['04/04/1990'])).toEqual(['1990-04-04']);
});

test.each<[string | Buffer, RegExp, ReadOptions?]>([
  ['id,dob\nOkafor,03/04/1990', /line 2 .*dmy or mdy/],
  ['id,dob\n1,25/12/1990\n2,12/25/1990', /line 3 .*line 2 has/],
  ['id,dob\n1,25/12/1990', /line 2 .*order mdy/, { dateOrder: 'mdy' }],
  ['id,dob\n1,25/12/90', /line 2 .*century/],
  ['id,dob\n1,32966', /line 2 .*count of days/],
  ['id,dob\n1,1990-04-02T22:00:00Z', /line 2 .*either of two days/],
  ['id,dob\n1,Okafor', /line 2 .*YYYY-MM-DD/],
  ['id,street\nOkafor,"a\nb"\n\nOkafor,c', /line 5 .*id of line 2/],
  ['sep=;\nid;surname\n1.2E+11;Okafor', /line 3 .*formatted as text/],
  ['id,surname\n1,Okafor,Jr', /line 2 .*3 fields and the header has 2/],
  ['id,surname\n1,Ng\n2,"Okafor\n3,Ng', /line 3 .*quote/],
  ['id,surname\n,Okafor', /line 2 .*no id/],
  [`id,surname\n1,${'Okafor'.repeat(50)}`, /line 2 .*longer than 256/],
  ['id,surname,Last Name\n1,Okafor,Okafor', /both give family_name/],
  ['1,Okafor\n2,Ng', /line 1 .*no header/],
  [Buffer.from('id,surname\n1,Ng\n2,Okaforé', 'latin1'), /line 3 .*Save it as UTF-8/],
  ['{"id":1}\n{"id":Okafor}', /line 2 .*JSON object/],
  ['{"id":12345678901234567890}', /line 1 .*lost digits/],
  ['[{"id":"Okafor"}]', /JSON array/],
  ['surname,state\nOkafor,ID\nNg,WA', /line 1 .*no header/],
  ['Okafor,ID,1990-04-03', /line 1 .*no header/],
  ['id,surname\n1,Okafor\nTotal,', /line 3 .*totals/],
  ['# people\n{"id":1}', /line 1 .*JSON object/],
  ['', /empty/],
  ['id\n1', /no field/, { columns: { id: 'key' } }],
])('refuses by line, quoting no value (%#)', (content, message, options) => {
  const reading = () => read(content, options);
  expect(reading).toThrow(expect.objectContaining({ code: 'invalid_config', message: expect.stringContaining(path) }));
  expect(reading).toThrow(message);
  expect(reading).toThrow(expect.objectContaining({ message: expect.not.stringMatching(/Okafor|1990/) }));
});

test('refuses a file that is missing or too large', () => {
  expect(() => readSubjects(join(folder, 'absent'))).toThrow('no such file');
  writeFileSync(path, CSV);
  truncateSync(path, 256 * 2 ** 20 + 1);
  expect(() => readSubjects(path)).toThrow('larger than 256 MiB');
});
