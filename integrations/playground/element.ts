/** One that index.html has. */
export const element = <Kind extends HTMLElement>(id: string) =>
  document.getElementById(id) as Kind;
