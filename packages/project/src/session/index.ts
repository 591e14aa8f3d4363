export * from './backlinks.ts';
export * from './project-state.ts';
export * from './rounds.ts';
export * from './session.ts';
