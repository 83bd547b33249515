export { SubjectIndex } from './match/subject-index.ts';
export { readQuery } from './read/read-query.ts';
export { type ReadOptions, readSubjects } from './read/read-subjects.ts';
export { type Query, Subject } from './subject.ts';
